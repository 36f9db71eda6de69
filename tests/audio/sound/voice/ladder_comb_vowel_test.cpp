// The ladder, the comb, the vowel filter and drive, each against its theory.
#include <gtest/gtest.h>

#include <random>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;
using std::numbers::pi;

const std::string kLadder = "/filter/1/model ladder; /filter/1/type lowpass;";

// The filter's gain at each harmonic of a faint saw, in decibels.
class SawThrough {
 public:
  SawThrough(const std::string& settings, double hertz)
      : hertz_(hertz),
        sound_(solo("/op/a/wave saw; /op/a/level 0.01;" + settings,
                    fmt::format("0 /note/on 60 127 freq {}", hertz), 0.7)) {}

  double at(int harmonic) const {
    const double found = amplitudeAt(between(sound_, 0.4, 0.7, kRate), harmonic * hertz_, kRate);
    return decibels(found * 100 * pi * harmonic / 2);
  }

  int strongestBetween(int first, int last) const {
    int strongest = first;
    for (int n = first; n <= last; ++n) strongest = at(n) > at(strongest) ? n : strongest;
    return strongest;
  }

 private:
  double hertz_;
  std::vector<float> sound_;
};

TEST(Ladder, WithoutResonanceIsFourEqualPoles) {
  const auto ratioAt = [](double hertz) {
    return std::tan(pi * hertz / kRate) / std::tan(pi * 1000 / kRate);
  };
  for (const auto& [type, zeros, gain] :
       {std::tuple{"lowpass", 0, 1}, {"bandpass", 2, 4}, {"highpass", 4, 1}}) {
    const SawThrough saw(fmt::format("{} /filter/1/type {}; /filter/1/q 0.5", kLadder, type), 100);
    for (const int n : {2, 5, 10, 20, 40}) {
      const double x = ratioAt(100 * n);
      EXPECT_NEAR(saw.at(n), decibels(gain * std::pow(x, zeros) / std::pow(1 + x * x, 2)), 0.1)
          << type << " at " << 100 * n;
    }
  }
}

TEST(Ladder, ResonatesMoreAsQRisesAndKeepsItsBass) {
  double lastPeak = -HUGE_VAL;
  for (const double q : {2, 5, 10, 20}) {
    const SawThrough saw(fmt::format("{} /filter/1/q {}", kLadder, q), 50);
    const int strongest = saw.strongestBetween(2, 40);
    EXPECT_NEAR(strongest, 19, 4) << q;
    EXPECT_GT(saw.at(strongest), lastPeak + 3) << q;
    EXPECT_GT(saw.at(1), -5) << q;
    lastPeak = saw.at(strongest);
  }
}

TEST(Ladder, RingsByItselfAtTheCutoffAsASine) {
  for (const double rate : {44100, 96000}) {
    for (const double cutoff : {110, 1000, 6000}) {
      const auto sound = solo(
          fmt::format("{} /op/a/level 0; /filter/1/q 40; /filter/1/cutoff {}", kLadder, cutoff),
          "0 /note/on 60 127", 1.5, rate);
      const Signal late = between(sound, 1, 1.5, rate);
      const double hertz = frequency(late, rate);
      EXPECT_NEAR(cents(hertz, cutoff), 0, 20) << cutoff << " at " << rate;
      EXPECT_NEAR(peak(late), 0.7, 0.4) << cutoff;
      EXPECT_LT(decibels(amplitudeAt(late, 3 * hertz, rate) / peak(late)), -40) << cutoff;
    }
  }
}

TEST(Filters, StayBoundedUnderAnyDock) {
  for (const char* filter : {"lowpass", "highpass", "bandpass", "comb", "vowel"}) {
    for (const int drive : {0, 1}) {
      const auto sound = solo(
          fmt::format("{} /filter/1/type {}; /filter/1/q 40; /filter/1/drive {}; /op/a/wave saw;"
                      "/lfo/[1-3]/wave random; /lfo/1/rate 100; /lfo/2/rate 7; /lfo/3/rate 53;"
                      "/dock/attach filter/1/cutoff lfo/1 1; /dock/attach filter/1/q lfo/2 1;"
                      "/dock/attach filter/1/vowel lfo/3 1; /dock/attach filter/1/drive lfo/3 {}",
                      kLadder, filter, drive, drive),
          "0 /note/on 40 127", 2);
      EXPECT_LT(peak(sound), 12) << filter << ", drive " << drive;
      EXPECT_GT(rms(between(sound, 1, 2, kRate)), 0.005) << filter;
    }
  }
}

TEST(Drive, ASawKeepsItsAliasesUnder60DecibelsUpToNote84) {
  for (const char* model : {"svf", "ladder"}) {
    for (const auto& [cutoff, q] : {std::pair{20000, 0.7}, {5000, 8}, {12000, 3}}) {
      for (const double note : {48.0, 60.3, 71.0, 77.4, 81.0, 84.0}) {
        const double hertz = hertzOfNote(note);
        const auto sound =
            solo(fmt::format("/op/a/wave saw; /filter/1/type lowpass; /filter/1/model {};"
                             "/filter/1/drive 1; /filter/1/cutoff {}; /filter/1/q {}",
                             model, cutoff, q),
                 fmt::format("0 /note/on {} 127", note), 0.4);
        EXPECT_LT(worstInharmonicDb(between(sound, 0.1, 0.4, kRate), hertz, kRate), -60)
            << model << " at " << cutoff << ", note " << note;
      }
    }
  }
}

TEST(Drive, GivesASineOddHarmonicsAtTheSamePower) {
  double lastThird = 1e-3;
  for (const double drive : {0.1, 0.4, 1.0}) {
    const Tone tone(
        fmt::format("/filter/1/type lowpass; /filter/1/cutoff 20000; /filter/1/drive {}", drive),
        200, 0.2);
    EXPECT_GT(std::abs(tone.harmonic(3)), lastThird) << drive;
    EXPECT_LT(std::abs(tone.harmonic(2)), 1e-4) << drive;
    EXPECT_NEAR(decibels(rms(tone.steady())), -3, 1.5) << drive;
    lastThird = std::abs(tone.harmonic(3));
  }
}

TEST(Drive, AndHardSyncComeOnWithoutAClick) {
  for (const char* change :
       {"/filter/1/drive 0.05", "/op/a/hard_sync 1.001", "/filter/1/model 1"}) {
    const auto sound = solo("/filter/1/type lowpass; /env/1/attack 0.05",
                            fmt::format("0 /note/on 45 127; 0.2 {}", change), 0.4);
    EXPECT_LT(click(between(sound, 0.1, 0.4, kRate)), 2e-3) << change;
  }
}

TEST(Comb, HasTeethAtTheMultiplesOfItsCutoff) {
  for (const double q : {0.5, 2.0, 6.0}) {
    const SawThrough saw(
        fmt::format("/filter/1/type comb; /filter/1/cutoff 430; /filter/1/q {}", q), 43);
    const double feedback = q * q / (q * q + 4);
    for (const int n : {3, 8, 10, 11, 20, 22, 30, 37}) {
      const auto delay = std::polar(1.0, -kTwoPi * n / 10);
      const double theory = std::abs((1.0 + delay) * (1 - feedback) / (2.0 - 2 * feedback * delay));
      EXPECT_NEAR(saw.at(n), decibels(theory), 0.2) << q << " at " << 43 * n;
    }
    EXPECT_LT(saw.at(15), -50) << q;
  }
}

TEST(Comb, ANoteHearsNothingOfTheOneBefore) {
  const std::string comb = "/op/a/wave saw; /filter/1/type comb; /filter/1/q 20;";
  const auto after = solo(comb, "0 /note/play 50 127 0.1; 0.2 /note/on 60 127", 0.3);
  const auto alone = solo(comb, "0.2 /note/on 60 127", 0.3);
  EXPECT_LT(largestDifference(between(after, 0.2, 0.3, kRate), between(alone, 0.2, 0.3, kRate)),
            1e-6);
}

TEST(Vowel, HasATenorsFirstTwoFormants) {
  constexpr std::array<std::array<int, 2>, 5> kFormants{
      {{650, 1080}, {400, 1700}, {290, 1870}, {400, 800}, {350, 600}}};
  for (std::size_t vowel = 0; vowel < kFormants.size(); ++vowel) {
    const SawThrough saw(
        fmt::format("/filter/1/type vowel; /filter/1/q 4; /filter/1/vowel {}", vowel / 4.0), 30);
    for (const int hertz : kFormants[vowel]) {
      const int harmonic = hertz / 30;
      EXPECT_NEAR(30 * saw.strongestBetween(harmonic - 3, harmonic + 4), hertz, 45) << vowel;
      EXPECT_GT(saw.at(harmonic), saw.at(200) + 10) << vowel;
    }
  }
}

TEST(Vowel, TheCutoffMovesAllFormants) {
  const SawThrough saw("/filter/1/type vowel; /filter/1/cutoff 1200", 30);
  EXPECT_NEAR(30 * saw.strongestBetween(20, 32), 780, 31);
  EXPECT_NEAR(30 * saw.strongestBetween(36, 50), 1296, 31);
}

TEST(Filters, AVoiceSoundsTheSameInAnyLaneAndOnAnyPath) {
  for (const char* type : {"lowpass", "comb", "vowel"}) {
    const std::string patch =
        fmt::format("{}{} /filter/1/type {}; /filter/1/q 4; /filter/1/drive 0.5; /op/a/wave saw;",
                    kSolo, kLadder, type);
    std::string chord;
    std::vector<float> sum(2400);
    for (int note = 50; note < 59; ++note) {
      const std::string on = fmt::format("/note/on {} 127 filter/1/cutoff {};", note, 13 * note);
      chord += on;
      const Take one = play(patch + on, 0.05, {.simd = SimdPath::Scalar});
      std::ranges::transform(sum, one.left, sum.begin(), std::plus());
    }
    for (const SimdPath path : availableSimdPaths()) {
      EXPECT_LT(largestDifference(play(patch + chord, 0.05, {.simd = path}).left, sum), 2e-3)
          << type << " on " << simdPathName(path);
    }
  }
}

}  // namespace
}  // namespace descant::test
