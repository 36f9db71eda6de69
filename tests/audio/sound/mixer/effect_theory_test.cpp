// The drive, crush, phaser, tremolo, eq, compressor and ensemble against their theory, each as a
// part's insert and on a bus.
#include <gtest/gtest.h>

#include <regex>
#include <set>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;
using std::numbers::pi;

class EffectTheory : public testing::TestWithParam<bool> {
 protected:
  // `effect` has the effect's parameters as "$/mix 1". The bus plays on a pair of its own.
  static Take through(const std::string& effect, const std::string& events, double seconds) {
    const bool isOnBus = GetParam();
    const std::string settings = std::regex_replace("$/mix 1; " + effect, std::regex("\\$"),
                                                    isOnBus ? "/bus/4/fx/1" : "/fx/1");
    const char* routing = isOnBus ? "/mixer/send/4 1; /mixer/output 2;" : "";
    return play(
        fmt::format("{} /voice/pan 0; /gain 2; {} {}; {}", kSolo, routing, settings, events),
        seconds, {.outputs = 2});
  }

  static std::string sine(double hertz, double level = 1) {
    return fmt::format("/note/on 60 127 freq {} op/a/level {}", hertz, level);
  }

  // An insert comes before the part's gain of 2, and a bus after it.
  static double inputOf(double level) { return GetParam() ? level : level / 2; }
  static double madeBy(double output) { return GetParam() ? output : output / 2; }
};

INSTANTIATE_TEST_SUITE_P(, EffectTheory, testing::Bool(),
                         [](const auto& each) { return each.param ? "OnABus" : "InAPart"; });

TEST_P(EffectTheory, DriveFollowsItsCurve) {
  const Take out = through("$/type drive; $/drive 0.4; $/damping 0", sine(50), 0.5);
  // x g / sqrt(1 + 2 (g^2 - 1) x^2), with g = 2^(5 drive)
  std::vector<float> theory(19200);
  for (std::size_t n = 0; n < theory.size(); ++n) {
    const double x = inputOf(1) * std::sin(kTwoPi * 50 * n / kRate);
    theory[n] = static_cast<float>(4 * x / std::sqrt(1 + 30 * x * x));
  }
  for (const int hertz : {50, 150, 250}) {
    EXPECT_NEAR(decibels(madeBy(amplitudeAt(out.between(0.1, 0.5), hertz, kRate))),
                decibels(amplitudeAt(theory, hertz, kRate)), 0.5)
        << hertz;
  }
  EXPECT_LT(amplitudeAt(out.between(0.1, 0.5), 100, kRate), 1e-4);
  const Take high = through("$/type drive; $/drive 1; $/damping 0", sine(1047), 0.2);
  EXPECT_LT(worstInharmonicDb(high.between(0.05, 0.2), 1047, kRate), -60);
}

TEST_P(EffectTheory, CrushHasItsStepsAndItsImages) {
  const Take coarse = through("$/type crush; $/bits 3; $/sample_rate 48000", sine(100), 0.2);
  const Signal steps = coarse.between(0.1, 0.2);
  std::set<long> levels;
  for (const float sample : steps) levels.insert(std::lround(madeBy(sample) * 4000));
  EXPECT_EQ(levels.size(), 1 + 8 * inputOf(1));
  for (const long level : levels) EXPECT_EQ(level % 1000, 0);

  const Take slow = through("$/type crush; $/bits 16; $/sample_rate 4000", sine(1000), 0.2);
  for (const double hertz : {1000, 3000, 5000, 7000}) {
    const double held = std::sin(pi * hertz / 4000) / (12 * std::sin(pi * hertz / kRate));
    EXPECT_NEAR(amplitudeAt(slow.between(0.1, 0.2), hertz, kRate), std::abs(held), 1e-3) << hertz;
  }
}

TEST_P(EffectTheory, AStillPhaserIsAChainOfAllpasses) {
  const Take out = through("$/type phaser; $/mix 0.5; $/depth 0; $/feedback 0; $/frequency 1000",
                           "/op/a/wave saw;" + sine(50), 0.5);
  for (const int n : {2, 5, 8, 14, 20, 33, 48, 90}) {
    const double turn = 2 * std::atan(std::tan(pi * 50 * n / kRate) / std::tan(pi * 1000 / kRate));
    EXPECT_NEAR(amplitudeAt(out.between(0.1, 0.5), 50 * n, kRate) * pi * n / 2,
                std::abs(std::cos(6 * turn / 2)), 2e-3)
        << 50 * n;
  }
}

TEST_P(EffectTheory, TremoloHasTwoSidebandsAndCanLockToTheBeat) {
  const Take free = through("$/type tremolo; $/depth 0.8; $/rate 20", sine(1000), 0.6);
  const Signal steady = free.between(0.1, 0.6);
  EXPECT_NEAR(amplitudeAt(steady, 1000, kRate), 0.6, 1e-3);
  EXPECT_NEAR(amplitudeAt(steady, 980, kRate), 0.2, 1e-3);
  EXPECT_NEAR(amplitudeAt(steady, 1020, kRate), 0.2, 1e-3);

  const Take synced =
      through("$/type tremolo; $/depth 1; $/sync 1; $/pingpong 1", "0.13 " + sine(1000), 1.3);
  EXPECT_GT(synced.peak(0.995, 1.005), 0.99);
  EXPECT_LT(synced.peak(1.245, 1.255), 0.01);
  EXPECT_GT(peak(between(synced.right, 1.245, 1.255, kRate)), 0.99);
}

TEST_P(EffectTheory, EqHasTwoShelvesAndABell) {
  const auto gainAt = [](const std::string& bands, double hertz) {
    const Take out = through("$/type eq; " + bands, sine(hertz, 0.1), 0.6);
    return decibels(amplitudeAt(out.between(0.2, 0.6), hertz, kRate) * 10);
  };
  EXPECT_NEAR(gainAt("$/gain -3", 700), -3, 0.01);
  EXPECT_NEAR(gainAt("$/low 12", 25), 12, 0.05);
  EXPECT_NEAR(gainAt("$/low 12", 200), 6, 0.05);
  EXPECT_NEAR(gainAt("$/low 12", 4000), 0, 0.05);
  EXPECT_NEAR(gainAt("$/high -10", 4000), -5, 0.05);
  EXPECT_NEAR(gainAt("$/high -10", 17000), -10, 0.05);
  EXPECT_NEAR(gainAt("$/mid 8; $/frequency 600; $/q 2", 600), 8, 0.05);
  // Half the gain, where f/f0 - f0/f is 1/Q.
  EXPECT_NEAR(gainAt("$/mid 8; $/frequency 600; $/q 2", 150 * (1 + std::sqrt(17))), 4, 0.05);
}

TEST_P(EffectTheory, CompressorFollowsItsRatioAttackAndRelease) {
  const std::string compressor =
      "$/type compressor; $/threshold -30; $/ratio 4; $/attack 0.02; $/release 0.1; $/gain 2";
  const std::string steady = "/op/a/ratio 0; /op/a/phase 0.25;";
  const Take out = through(
      compressor, steady + "/note/on 50 127 op/a/level 0.01; 0.2 /note/play 60 127 0.3", 1.5);
  const double reduction = (decibels(inputOf(1.01)) + 30) * 3 / 4;
  const auto reductionAt = [&](double time, double level) {
    return 2 - decibels(out.at(time) / level);
  };
  EXPECT_NEAR(reductionAt(0.19, 0.01), 0, 0.01);
  EXPECT_NEAR(reductionAt(0.22, 1.01), reduction * (1 - std::exp(-1)), 0.4);
  EXPECT_NEAR(reductionAt(0.49, 1.01), reduction, 0.05);
  EXPECT_NEAR(reductionAt(0.8, 0.01) / reductionAt(0.7, 0.01), std::exp(-1), 0.01);
  EXPECT_NEAR(reductionAt(1.45, 0.01), 0, 0.02);
}

TEST_P(EffectTheory, EnsembleSpreadsAToneByItsSwingAndIsWide) {
  const Take out = through("$/type ensemble; $/depth 1; $/rate 1", sine(1000), 2.1);
  // 4 ms at 1 Hz and 0.35 ms at 6 Hz move the pitch by up to 3.8%.
  const Bins bins = spectrum(out.between(0.1, 2.1), kRate);
  EXPECT_GT(bins.strongest(1025, 1038).amplitude, 0.05);
  EXPECT_GT(bins.strongest(962, 975).amplitude, 0.05);
  EXPECT_LT(decibels(bins.strongest(1120, 20000).amplitude), -80);
  const Take noise = through("$/type ensemble", "/op/a/wave noise; /note/on 60 127", 1);
  const Take dry = through("$/type off", "/op/a/wave noise; /note/on 60 127", 1);
  std::vector<float> sum(noise.left.size());
  std::ranges::transform(noise.left, noise.right, sum.begin(), std::plus());
  EXPECT_NEAR(decibels(rms(noise.left) / rms(dry.left)), 0, 1.5);
  EXPECT_NEAR(decibels(rms(sum) / rms(noise.left)), 3, 1);
}

TEST_P(EffectTheory, PlateDecaysInItsTime) {
  const Take out = through("$/type plate; $/time 2; $/damping 0",
                           "/op/a/wave noise; /note/play 60 127 0.02", 2.5);
  EXPECT_NEAR(reverbTime(out.left, kRate), 2, 0.2);
}

}  // namespace
}  // namespace descant::test
