#include "audio/bare_voice.h"

namespace descant::test {
namespace {

// The output is 0.5 + lfo / 2.
const std::string kLfoProbe = kSteady + "/voice/level 0.5; /dock/attach voice/level lfo/1 0.5;";

double lfoAt(const Take& take, double seconds) { return 2 * take.at(seconds) - 1; }

TEST(Lfos, WavesHaveTheirShapes) {
  const std::map<std::string, std::array<double, 3>> shapes = {
      {"sine", {0.587785, 0.587785, -0.951057}},
      {"saw", {0.8, 0.2, -0.4}},
      {"ramp", {-0.8, -0.2, 0.4}},
      {"square", {1, 1, -1}},
      {"triangle", {0.4, 0.4, -0.8}},
      {"smooth_saw", {1 - 2.0 / 9, 1 - 8.0 / 9, 1 - 14.0 / 9}},
  };
  for (const auto& [name, values] : shapes) {
    const Take take =
        play(kLfoProbe + fmt::format("/lfo/1/rate 5; /lfo/1/wave {}; /note/on 60 127", name), 0.2);
    for (int n = 0; n < 3; ++n) EXPECT_NEAR(lfoAt(take, 0.02 + 0.06 * n), values[n], 1e-3) << name;
  }
}

TEST(Lfos, PhaseAmplitudeAndCrossfadeApply) {
  const std::string lfo = kLfoProbe +
                          "/lfo/1/rate 0; /lfo/1/phase 0.25; /lfo/1/amp 0.5;"
                          "/lfo/1/wave2 ramp; /lfo/1/crossfade 0.25; /note/on 60 127;"
                          "/lfo/1/crossfade_law ";
  const double angle = std::numbers::pi / 8;
  EXPECT_NEAR(lfoAt(play(lfo + "linear", 0.01), 0), 0.5 * (0.75 - 0.125), 1e-4);
  EXPECT_NEAR(lfoAt(play(lfo + "sine", 0.01), 0), 0.5 * (cos(angle) - sin(angle) / 2), 1e-4);
  EXPECT_NEAR(lfoAt(play(lfo + "sqrt", 0.01), 0), 0.5 * (std::sqrt(0.75) - 0.25), 1e-4);
}

TEST(Lfos, SyncFollowsTheTempo) {
  const Take take =
      play(kLfoProbe + "/tempo 150; /lfo/1/sync 0.125; /note/on 60 127; 1 /tempo 240", 2);
  EXPECT_NEAR(measure::frequency(take.between(0, 1), kRate), 20, 1e-3);
  EXPECT_NEAR(measure::frequency(take.between(1, 2), kRate), 32, 1e-3);
}

TEST(Lfos, ANoteRestartsItsOwnButNotAFreeOne) {
  const std::string late = kLfoProbe + "/lfo/1/wave ramp; 0.3 /note/on 60 127;";
  EXPECT_NEAR(lfoAt(play(late, 0.5), 0.4), -0.8, 1e-3);
  EXPECT_NEAR(lfoAt(play(late + "0 /lfo/1/retrigger 0", 0.5), 0.4), -0.2, 1e-3);
}

TEST(Lfos, AFreeSyncedOneFollowsTidalsCycle) {
  const std::string held = kLfoProbe +
                           "/lfo/1/wave ramp; /lfo/1/retrigger 0; /lfo/1/sync 4;"
                           "/note/on 60 127; 0.1 /dirt/play velocity 0 cps 0.5 ";
  // A cycle takes 2 s, so by 0.3 s it has gone on by a tenth.
  const Take jumped = play(held + "cycle 37.5", 0.5);
  EXPECT_NEAR(lfoAt(jumped, 0.3), 2 * 0.6 - 1, 1e-3);
  EXPECT_NEAR(lfoAt(jumped, 0.101), lfoAt(jumped, 0.099), 0.1);
  EXPECT_NEAR(lfoAt(play(held + "cycle -0.25 nudge 0.1", 0.5), 0.3), 2 * 0.9 - 1, 1e-3);
  for (const char* ignored : {"cycle 0.052", "cycle 1e30", "cycle c3"}) {
    EXPECT_NEAR(lfoAt(play(held + ignored, 0.5), 0.3), 2 * 0.15 - 1, 1e-3) << ignored;
  }
}

TEST(Lfos, StepsFillACycleAndSlideByTheirSmoothing) {
  const std::string steps =
      kLfoProbe + "/lfo/1/wave steps; /lfo/1/steps 1 -1 0.5 0; /lfo/1/rate 2.5; /note/on 60 127;";
  const Take hard = play(steps, 0.5);
  const std::array levels = {1.0, -1.0, 0.5, 0.0, 1.0};
  for (int n = 0; n < 5; ++n) EXPECT_NEAR(lfoAt(hard, 0.1 * n + 0.01), levels[n], 1e-4);
  const Take soft = play(steps + "/lfo/1/smooth 0.4", 0.5);
  EXPECT_NEAR(lfoAt(soft, 0.12), 0, 1e-3);
  EXPECT_NEAR(lfoAt(soft, 0.15), -1, 1e-4);
}

TEST(Lfos, RandomHoldsANewLevelForEachCycle) {
  const Take take = play(kLfoProbe + "/lfo/1/wave random; /lfo/1/rate 100; /note/on 60 127", 4);
  std::vector<float> levels;
  for (int n = 0; n < 400; ++n) {
    levels.push_back(static_cast<float>(lfoAt(take, 0.01 * n + 0.002)));
    ASSERT_EQ(take.at(0.01 * n + 0.002), take.at(0.01 * n + 0.008));
  }
  EXPECT_NEAR(measure::rms(levels), std::sqrt(1.0 / 3), 0.05);
  EXPECT_EQ(std::adjacent_find(levels.begin(), levels.end()), levels.end());
}

}  // namespace
}  // namespace descant::test
