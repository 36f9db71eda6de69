#include "unit/control/dirt/dirt_take.h"

namespace descant::test {
namespace {

using DirtSamples = DirtTake;

TEST_F(DirtSamples, TheRateComesFromSpeedNoteAndUnit) {
  for (const auto& [keys, hertz] :
       std::vector<std::pair<std::string, double>>{{"n 5", 440},
                                                   {"speed 1.5", 660},
                                                   {"speed -2", 880},
                                                   {"note 12 speed 0.75", 660},
                                                   {"octave 4", 220},
                                                   {"freq 523.2511", 880},
                                                   {"unit c speed 3", 660},
                                                   {"unit s speed 0.5", 880}}) {
    EXPECT_NEAR(measure::frequency(steady(event("s tone " + keys)), kRate), hertz, 0.01) << keys;
  }
  EXPECT_NEAR(gainAt(event("s tone")), 1, 1e-3);
  EXPECT_EQ(measure::peak(event("s tone speed 0")), 0);
}

TEST_F(DirtSamples, TheLengthIsTheSlicesUnlessAKeySaysOtherwise) {
  for (const auto& [keys, seconds] :
       std::vector<std::pair<std::string, double>>{{"delta 0.1", 1},
                                                   {"begin 0.75 end 0.5", 0.25},
                                                   {"sustain 0.0123", 0.0123},
                                                   {"sustain 9 speed 2", 0.5},
                                                   {"delta 0.2 legato 1.5", 0.3},
                                                   {"end 0.25 loop 3.5", 0.875},
                                                   {"accelerate 2", 0.5},
                                                   {"release 0.25", 0.25}}) {
    EXPECT_NEAR(secondsOf(event("s flat " + keys, 1.1)), seconds, 3 / kRate) << keys;
  }
}

TEST_F(DirtSamples, OnlyItsEdgesFadeAndNotTheFilesStart) {
  const std::vector<float> slice = event("s flat begin 0.5 sustain 0.1");
  EXPECT_NEAR(heightAt(slice, 0.0005), 0.5, 0.03);
  EXPECT_NEAR(heightAt(slice, 0.002), 1, 1e-3);
  EXPECT_NEAR(heightAt(slice, 0.099), 1, 1e-3);
  EXPECT_NEAR(heightAt(slice, 0.0995), 0.5, 0.03);
  EXPECT_GT(heightAt(event("s flat"), 0), 0.5);
}

TEST_F(DirtSamples, OneThatTurnsRoundDoesNotClick) {
  write("state/samples/low.wav", sineWav(55));
  for (const char* score :
       {"0 /dirt/play s low accelerate -3",
        "0 /generator sample\n0 /sample/name low\n0 /note/play 60 127 2\n0.2 /sample/speed -1"}) {
    const Rendering out = take(score);
    const measure::Signal middle = measure::between(out.left, 0.1, 0.3, kRate);
    EXPECT_LT(measure::click(middle), 0.03 * measure::peak(middle)) << score;
  }
}

TEST_F(DirtSamples, ANegativeCutSparesOtherFiles) {
  const auto withCut = [&](int cut) {
    const std::string key = fmt::format(" cut {}\n", cut);
    return take("0 /dirt/play s tone" + key + "0 /dirt/play s flat pan 0" + key +
                "0.05 /dirt/play s flat amp 0" + key)
        .left;
  };
  EXPECT_NEAR(secondsOf(withCut(2)), 0.055, 0.001);
  EXPECT_NEAR(gainAt(withCut(-2)), 1, 1e-3);
  EXPECT_NEAR(measure::peak(steady(withCut(-2))), kCentre / 2, 1e-3);
}

TEST_F(DirtSamples, ASetOfTheUsersComesBeforeAPresetAndABankBeforeBoth) {
  writePreset("tone", "op.d.ratio = 3");
  write("state/samples/Box_tone/a.wav", sineWav(500));
  write("state/samples/Box_tone/b.wav", sineWav(600));
  EXPECT_NEAR(gainAt(event("s tone")), 1, 1e-3);
  EXPECT_NEAR(gainAt(event("s tone bank Box n 2.9"), 500), 1, 1e-3);
  EXPECT_NEAR(gainAt(event("s Boxtone bank Box n -1"), 600), 1, 1e-3);
  EXPECT_NEAR(gainAt(event("s tone bank Other")), 1, 1e-3);
}

TEST_F(DirtSamples, EventsThatDifferInEveryKeyAllSoundInOneBatch) {
  std::string score, alone;
  std::vector<float> sum(4800);
  for (int n = 0; n < 70; ++n) {  // more than there may be note patches
    const double x = n / 70.0;
    const std::string line =
        fmt::format("{} /dirt/play s tone amp 0.01 pan {} speed {} {} {} {} {} {}\n", n / 1500.0, x,
                    1 + x, n % 2 == 0 ? "vowel o" : "shape 0.5", n % 3 == 0 ? "hcutoff" : "cutoff",
                    300 + 20 * n, n % 5 == 0 ? "phaserrate" : "tremolorate", 1 + n);
    score += line;
    std::ranges::transform(sum, take(line, 0.1).left, sum.begin(), std::plus());
  }
  for (const SimdPath simd : availableSimdPaths()) {
    EXPECT_LT(measure::largestDifference(take(score, 0.1, {.simd = simd}).left, sum),
              1e-3 * measure::peak(sum));
  }
}

}  // namespace
}  // namespace descant::test
