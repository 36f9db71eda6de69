// Each wave against its formula.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;
using std::numbers::pi;

// `sineOf` gives the amplitude of sin(2 pi n x), for every harmonic under 18 kHz.
void expectSines(const std::string& settings, const std::function<double(int)>& sineOf,
                 double hertz = 125) {
  SCOPED_TRACE(settings);
  const Tone tone(settings, hertz);
  for (int n = 1; n * hertz < 18000; ++n) {
    ASSERT_LT(std::abs(tone.harmonic(n) - std::complex(0.0, -sineOf(n))), 2e-4) << "harmonic " << n;
  }
}

double seriesSine(const std::string& shape, int n) {
  if (shape == "saw") return 2 / (pi * n);
  if (shape == "ramp") return -2 / (pi * n);
  if (n % 2 == 0) return 0;
  return shape == "square" ? 4 / (pi * n) : std::pow(-1, n / 2) * 8 / (pi * pi * n * n);
}

double smoothSaw(double x) {
  if (x < 0.9) return 1 - 20 * x / 9;
  return x < 0.95 ? 400 * std::pow(x - 0.9, 2) - 1 : 1 - 400 * std::pow(x - 1, 2);
}

double smoothSquare(double x) {
  const std::array quarters{std::pow(x - 1, 50) - 1, std::pow(x + 0.5, 50) - 1,
                            1 - std::pow(x - 1.5, 50), 1 - std::pow(x, 50)};
  return quarters.at(static_cast<std::size_t>(4 * x));
}

TEST(Waves, SineHasNothingElseAboveMinus100Db) {
  for (const double hertz : {55.0, 997.0, 9001.0}) {
    const Tone tone("", hertz, 0.4);
    const Bins bins = spectrum(tone.steady(), kRate);
    EXPECT_NEAR(std::abs(tone.harmonic(1)), 1, 1e-4);
    const auto isOther = [&](double at) { return std::abs(at - hertz) > bins.lobeHertz; };
    EXPECT_LT(decibels(bins.strongestWhere(isOther).amplitude), -100) << hertz;
  }
}

TEST(Waves, PolySineHasItsHarmonics) {
  const Tone tone("/op/a/wave poly_sine", 125);
  EXPECT_NEAR(std::abs(tone.harmonic(1)), 0.998506, 5e-6);
  for (const auto& [n, level] : {std::pair{3, -64.03}, {5, -63.25}, {7, -82.20}, {9, -85.05}}) {
    EXPECT_NEAR(decibels(std::abs(tone.harmonic(n))), level, 0.02) << n;
  }
}

TEST(Waves, SeriesHaveTheirCoefficients) {
  for (const std::string shape : {"saw", "ramp", "square", "triangle"}) {
    expectSines("/op/a/wave " + shape, [&](int n) { return seriesSine(shape, n); });
    for (int count = 2; count <= 64; count *= 2) {
      const int highest = shape == "saw" || shape == "ramp" ? count : 2 * count - 1;
      expectSines(fmt::format("/op/a/wave {}_{}", shape, count),
                  [&](int n) { return n <= highest ? seriesSine(shape, n) : 0; });
    }
  }
}

TEST(Waves, DefinedOnesHaveTheirWindows) {
  expectSines("/wave/series soft saw 10 lanczos; /op/a/wave soft", [](int n) {
    return n > 10 ? 0 : seriesSine("saw", n) * std::sin(pi * n / 11) / (pi * n / 11);
  });
  expectSines("/wave/series soft square 4 cosine; /op/a/wave soft", [](int n) {
    return n > 7 ? 0 : seriesSine("square", n) * std::pow(std::cos((n - 1) * pi / 14), 2);
  });
  expectSines("/wave/partials organ none 1 0.5 0 3 1.5 0.5; /op/a/wave organ", [](int n) {
    return n == 1 ? 0.5 : n == 3 ? -1.5 : 0;
  });
}

TEST(Waves, PulseIsHighForItsWidth) {
  for (const double width : {0.05, 0.25, 0.5, 0.8}) {
    const Tone tone(fmt::format("/op/a/wave pulse; /op/a/width {}", width), 125);
    EXPECT_NEAR(tone.harmonic(0).real() / 2, 2 * width - 1, 1e-4);
    for (int n = 1; n <= 40; ++n) {
      const auto expected =
          4 * std::sin(pi * n * width) / (pi * n) * std::polar(1.0, -pi * n * width);
      ASSERT_LT(std::abs(tone.harmonic(n) - expected), 2e-4) << width << ", harmonic " << n;
    }
  }
}

TEST(Waves, SlopeSpansFullScaleAtAnyWidth) {
  for (const double width : {0.05, 0.25, 0.5, 0.9}) {
    const Tone tone(fmt::format("/op/a/wave slope; /op/a/width {}", width), 61, 0.2);
    EXPECT_NEAR(std::ranges::max(tone.steady()), 1, 0.02) << width;
    EXPECT_NEAR(std::ranges::min(tone.steady()), -1, 0.02) << width;
    for (int n = 1; n <= 40; ++n) {
      const double expected =
          2 * std::sin(pi * n * width) / (pi * pi * n * n * width * (1 - width));
      ASSERT_NEAR(std::abs(tone.harmonic(n)), std::abs(expected), 2e-4)
          << width << ", harmonic " << n;
    }
  }
}

TEST(Waves, WidthHoldsAtItsEnds) {
  for (const int width : {0, 1}) {
    const Tone pulse(fmt::format("/op/a/wave pulse; /op/a/width {}", width), 125);
    EXPECT_LT(pulse.errorFrom([=](double, double) { return 2 * width - 1; }), 1e-3);
    const Tone slope(fmt::format("/op/a/wave slope; /op/a/width {}", width), 125);
    EXPECT_LT(peak(slope.steady()), 1.2);
    EXPECT_NEAR(std::abs(slope.harmonic(5)), seriesSine("saw", 5), 0.005);
  }
}

TEST(Waves, WidthFollowsAnLfo) {
  for (const std::string wave : {"pulse", "slope"}) {
    const Tone tone("/op/a/wave " + wave + "; /dock/attach op/a/width lfo/1 0.4", 2000, 1);
    for (const double time : {0.1, 0.25, 0.4, 0.5, 0.8}) {
      const double width = 0.5 + 0.4 * std::sin(kTwoPi * time);
      const Signal near = between(tone.samples, time - 0.004, time + 0.004, kRate);
      const double second = std::abs(std::cos(pi * width)) / (wave == "pulse" ? 1 : 2);
      EXPECT_NEAR(amplitudeAt(near, 4000, kRate) / amplitudeAt(near, 2000, kRate), second, 0.01)
          << wave << " at " << time;
    }
  }
}

TEST(Waves, SmoothAndExactOnesFollowTheirFormulas) {
  const std::vector<std::pair<std::string, double (*)(double)>> shapes{
      {"smooth_saw", smoothSaw},
      {"smooth_ramp", [](double x) { return -smoothSaw(x); }},
      {"smooth_square", smoothSquare},
      {"exact_saw", [](double x) { return 1 - 2 * x; }},
      {"exact_ramp", [](double x) { return 2 * x - 1; }},
      {"exact_square", [](double x) { return x < 0.5 ? 1.0 : -1.0; }},
      {"exact_triangle", [](double x) { return std::asin(std::sin(kTwoPi * x)) * 2 / pi; }}};
  for (const auto& shape : shapes) {
    const Tone tone("/op/a/wave " + shape.first, 31.3);
    EXPECT_LT(tone.errorFrom([&](double x, double) { return shape.second(x); }), 1e-3)
        << shape.first;
  }
}

TEST(Waves, BitsRoundTheOutput) {
  for (const int bits : {1, 3, 4, 8}) {
    const double step = 2 / std::exp2(bits);
    const auto rounded = [=](double x, double) {
      return step * std::round(std::sin(kTwoPi * x) / step);
    };
    EXPECT_LT(Tone(fmt::format("/op/a/bits {}", bits), 31.3).errorFrom(rounded), 1e-5) << bits;
    if (bits == 1) continue;
    // As a table it is band-limited, and so rings at each step.
    const Tone table(fmt::format("/op/a/wave sine_{}", bits), 7.3, 0.3);
    EXPECT_LT(table.errorFrom(rounded, 0.5), step / 10) << bits;
  }
}

TEST(Noise, EachColourHasItsSlopeAndTheSameLevel) {
  for (const auto& [colour, slope] :
       {std::pair{"white", 0}, {"pink", -3}, {"red", -6}, {"blue", 3}, {"violet", 6}}) {
    const auto noise = solo(fmt::format("/op/a/level 0; /noise/level 1; /noise/color {}", colour),
                            "0 /note/on 60 127", 4);
    const double low = noiseDensity(noise, 150, 300, kRate);
    const double high = noiseDensity(between(noise, 0, 1, kRate), 4800, 9600, kRate);
    EXPECT_NEAR(10 * std::log10(high / low) / 5, slope, 0.15) << colour;
    EXPECT_NEAR(decibels(rms(noise) / 0.3), 0, 0.5) << colour;
  }
}

TEST(Noise, DiffersBetweenVoices) {
  const std::string settings = "/op/a/level 0; /noise/level 1";
  const double one = rms(solo(settings, "0 /note/on 60 127", 0.5));
  const double two = rms(solo(settings, "0 /note/on 60 127; 0 /note/on 60 127", 0.5));
  EXPECT_NEAR(two / one, std::sqrt(2), 0.03);
}

TEST(Noise, AsAWaveHasTheVoicesColour) {
  const auto noise = solo("/op/a/wave noise; /noise/color red", "0 /note/on 60 127", 1);
  const double ratio =
      noiseDensity(noise, 4000, 8000, kRate) / noiseDensity(noise, 500, 1000, kRate);
  EXPECT_NEAR(10 * std::log10(ratio), -18, 1);
}

TEST(Sequence, CutsBetweenWavesOnTimeWithUnbrokenPhase) {
  const std::vector<std::pair<std::string, int>> steps{{"sine", 6},  {"square", 5},   {"sine", 7},
                                                       {"saw", 3},   {"triangle", 3}, {"sine", 7},
                                                       {"noise", 2}, {"sine", 7}};
  std::string settings = "/op/a/wave sequence; /op/a/sequence/fade 0; /op/a/sequence/steps";
  for (const auto& [wave, ms] : steps) settings += fmt::format(" {} {}", wave, ms);
  const Tone tone(settings, 441, 0.5);

  int start = 440;  // ms: the twelfth time round
  for (const auto& [wave, ms] : steps) {
    // A frame either side of a cut may belong to either step.
    const auto partOf = [first = 48 * start + 1, count = 48 * ms - 2](const Tone& whole) {
      return Signal(whole.samples).subspan(first, count);
    };
    if (wave == "noise") {
      EXPECT_NEAR(rms(partOf(tone)), 0.3, 0.06);
    } else {
      EXPECT_LT(largestDifference(partOf(tone), partOf(Tone("/op/a/wave " + wave, 441, 0.5))), 0.01)
          << wave << " at " << start;
    }
    start += ms;
  }
}

TEST(Sequence, CrossfadesForItsFadeTime) {
  const Tone tone(
      "/wave/partials low none 1 -1 0; /op/a/wave sequence; /op/a/sequence/fade 20;"
      "/op/a/sequence/steps sine 50 low 50",
      3000, 0.2);
  int fading = 0;
  for (int ms = 25; ms < 125; ++ms) {
    fading += peak(between(tone.samples, ms / 1000.0, (ms + 1) / 1000.0, kRate)) < 0.99 ? 1 : 0;
  }
  EXPECT_NEAR(fading, 2 * 20, 5);
}

}  // namespace
}  // namespace descant::test
