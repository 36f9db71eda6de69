// Every kind of source in every role: in any lane, on any SIMD path, and as a modulator.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;

// Without jumps, where a rounding error in the phase could show as a whole step.
constexpr std::array kSteadySources{
    "/op/a/wave saw",
    "/op/a/wave pulse; /lfo/1/rate 9; /dock/attach op/a/width lfo/1 0.3",
    "/op/a/wave slope; /op/a/width 0.2",
    "/op/a/wave exact_triangle",
    "/op/a/wave triangle; /op/a/shape 0.7",
    "/op/a/wave square; /op/a/unison/voices 5",
    "/op/a/wave sequence; /op/a/sequence/steps saw 3 sine 2 pulse 4",
    "/op/a/wave saw; /voice/oversample 4; /filter/1/type peak; /filter/1/gain 9",
    "/op/a/wave triangle; /op/a/feedback 0.1; /voice/oversample 2",
};

TEST(Sources, AChordIsTheSumOfItsNotesOnEverySimdPath) {
  constexpr double kSeconds = 0.04;
  for (const char* source : kSteadySources) {
    std::string chord;
    std::vector<float> sum(std::lround(kSeconds * kRate));
    for (int n = 0; n < 19; ++n) {
      const std::string note = fmt::format("0.002 /note/on {} 127;", 30 + 4 * n);
      chord += note;
      std::ranges::transform(sum, solo(source, note, kSeconds), sum.begin(), std::plus());
    }
    for (const SimdPath path : availableSimdPaths()) {
      const Take together =
          play(fmt::format("{}{};{}", kSolo, source, chord), kSeconds, {.simd = path});
      EXPECT_LT(largestDifference(together.left, sum), 0.005)
          << source << " on " << simdPathName(path);
    }
  }
}

TEST(Sources, EachModulatesAsItSounds) {
  for (const std::string source : kSteadySources) {
    if (source.find("oversample") != std::string::npos) continue;  // modulates before decimation
    const Tone heard(source, 220);
    const Tone modulated(source + "; /algorithm 9; /op/a/index 2; /op/b/level 1", 220);
    const auto model = [&](double x, double time) {
      return std::sin(kTwoPi * x + 2 * heard.samples.at(std::lround(time * kRate)));
    };
    EXPECT_LT(modulated.errorFrom(model, 1), 1e-3) << source;
  }
}

TEST(Sources, ATableCanStandInForTheSineInEveryAlgorithm) {
  std::string sines = "/wave/partials same none 1 1 0;";
  std::string tables;
  int ratio = 0;
  for (const char op : {'a', 'b', 'c', 'd'}) {
    sines += fmt::format("/op/{0}/level 0.25; /op/{0}/index 1; /op/{0}/ratio {1};", op, ++ratio);
    tables += fmt::format("/op/{}/wave same;", op);
  }
  for (int algorithm = 0; algorithm < 12; ++algorithm) {
    const std::string patch = fmt::format("{} /algorithm {};", sines, algorithm);
    EXPECT_LT(largestDifference(Tone(patch + tables, 220).samples, Tone(patch, 220).samples), 1e-4)
        << algorithm;
  }
}

TEST(Sources, ATableRunsBackwardsAndFallsSilentPastNyquist) {
  const Tone backwards("/op/a/wave saw; /op/a/offset -2468", 1234);
  EXPECT_LT(largestDifference(backwards.samples, Tone("/op/a/wave ramp", 1234).samples), 1e-3);
  EXPECT_LT(peak(Tone("/op/a/wave saw; /op/a/ratio 8", 4000).samples), 1e-6);
}

}  // namespace
}  // namespace descant::test
