// Reverse, shape and unison against plain models.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;

double wrapped(double x) { return x - std::floor(x); }
double sineAt(double x) { return std::sin(kTwoPi * x); }
double reversed(double x) { return x < 0.5 ? 0.5 - x : x; }

// y = sin(2 pi x + m sqrt(1 - y^2) - m), by bisection on the angle whose sine is y.
double implicitCurve(double x, double m) {
  double low = kTwoPi * x - m;
  double high = kTwoPi * x;
  for (int pass = 0; pass < 40; ++pass) {
    const double angle = (low + high) / 2;
    (angle - m * std::abs(std::cos(angle)) + m < kTwoPi * x ? low : high) = angle;
  }
  return std::sin(low);
}

double meanOfCopies(int n, double x, double beat, double (*wave)(double)) {
  double sum = 0;
  for (int i = -n; i <= n; ++i) sum += wave(x + i * beat);
  return sum / (2 * n + 1);
}

TEST(PhaseShaping, ReversePlaysTheFirstHalfBackwards) {
  const Tone tone("/op/a/wave exact_ramp; /op/a/reverse 1", 31.3);
  EXPECT_LT(tone.errorFrom([](double x, double) { return 2 * reversed(x) - 1; }), 1e-4);
}

TEST(PhaseShaping, ShapeStaysNearTheImplicitCurve) {
  for (const double m : {0.1, 0.3, 0.5, 0.7, 0.9, 1.0}) {
    const Tone tone(fmt::format("/op/a/shape {}", m), 31.3);
    EXPECT_LT(tone.errorFrom([=](double x, double) { return implicitCurve(x, m); }, 1), 0.035) << m;
  }
}

TEST(PhaseShaping, ShapeAddsOddHarmonics) {
  for (const auto& [m, levels] : {std::pair{0.5, std::array{0.9963, 0.0821, 0.0223, 0.0086}},
                                  {1.0, {0.9854, 0.1488, 0.0635, 0.0363}}}) {
    const Tone tone(fmt::format("/op/a/shape {}", m), 125);
    for (int k = 0; k < 4; ++k) {
      EXPECT_NEAR(std::abs(tone.harmonic(2 * k + 1)), levels.at(k), 0.005)
          << m << ", " << 2 * k + 1;
      EXPECT_LT(std::abs(tone.harmonic(2 * k + 2)), 1e-5);
    }
  }
}

TEST(PhaseShaping, ShapeNearZeroLeavesAWaveAlone) {
  const Tone shaped("/op/a/wave triangle; /op/a/shape 0.00001", 125);
  EXPECT_LT(largestDifference(shaped.samples, Tone("/op/a/wave triangle", 125).samples), 1e-3);
}

TEST(Unison, StackIsTheMeanOfDetunedCopies) {
  for (const int n : {1, 3, 16}) {
    const Tone tone(
        fmt::format("/op/a/unison/voices {}; /op/a/unison/detune 0.02; /op/a/unison/phase 0.1",
                    2 * n + 1),
        220, 0.3);
    EXPECT_LT(tone.errorFrom(
                  [=](double x, double time) {
                    return meanOfCopies(n, x, 0.1 + 0.02 * 220 * time, sineAt);
                  },
                  1),
              1e-3)
        << n;
  }
}

TEST(Unison, StackIsBandLimitedForItsHighestCopy) {
  // The copies, at 0.8 to 1.2 times 2530 Hz, are all harmonics of a tenth of it.
  const Tone tone("/op/a/wave saw; /op/a/unison/voices 5; /op/a/unison/detune 0.1", 2530, 0.3);
  EXPECT_NEAR(amplitudeAt(tone.steady(), 1.2 * 2530, kRate), 2 / std::numbers::pi / 5, 1e-3);
  EXPECT_LT(decibels(spectrum(tone.steady(), kRate).worstInharmonic(253).amplitude), -110);
}

TEST(Unison, SyncTakesTheBeatingFromTheTempo) {
  const Tone tone("/tempo 150; /op/a/unison/voices 3; /op/a/unison/sync 0.5", 220, 0.5);
  EXPECT_LT(
      tone.errorFrom([](double x, double time) { return meanOfCopies(1, x, 5 * time, sineAt); }, 1),
      1e-3);
}

TEST(Unison, PhaseModeIsTheMeanOfRamps) {
  for (const int n : {1, 3, 16}) {
    const Tone tone(
        fmt::format("/op/a/unison/mode phase; /op/a/unison/voices {}; /op/a/unison/detune 0.03",
                    2 * n + 1),
        61.7, 0.6);
    EXPECT_LT(tone.errorFrom([=](double x, double time) {
      return sineAt(meanOfCopies(n, x, 0.03 * 61.7 * time, wrapped));
    }),
              1e-3)
        << n;
  }
}

TEST(Unison, ComesBeforeReverseAndShape) {
  const Tone tone(
      "/op/a/unison/mode phase; /op/a/unison/voices 7; /op/a/unison/detune 0.03;"
      "/op/a/reverse 1; /op/a/shape 1",
      61.7, 0.3);
  EXPECT_LT(tone.errorFrom([](double x, double time) {
    return implicitCurve(reversed(meanOfCopies(3, x, 0.03 * 61.7 * time, wrapped)), 1);
  }),
            0.035);
}

TEST(Unison, SupersawHasItsOffsetsAndGains) {
  for (const double mix : {0.0, 0.5, 1.0}) {
    const Tone tone(
        fmt::format("/op/a/unison/mode supersaw; /op/a/unison/detune 0.06; /op/a/unison/mix {}",
                    mix),
        5000, 0.2);
    const double centre = 0.99785 - 0.55366 * mix;
    const double side = 0.044372 + 1.2841 * mix - 0.73764 * mix * mix;
    for (const double offset :
         {-0.11002313, -0.06288439, -0.01952356, 0.0, 0.01991221, 0.06216538, 0.10745242}) {
      const double hertz = 5000 * (1 + 0.06 / 0.11002313 * offset);
      EXPECT_NEAR(amplitudeAt(tone.steady(), hertz, kRate),
                  (offset == 0 ? centre : side) / std::sqrt(centre * centre + 6 * side * side),
                  1e-3)
          << mix << ", " << offset;
    }
  }
}

}  // namespace
}  // namespace descant::test
