#include "unit/control/rig.h"

namespace descant::test {
namespace {

double lengthOf(const Rendering& out) { return static_cast<double>(out.left.size()) / kRate; }

TEST(Offline, IsTheSameForAnyPeriodLengthIncluded) {
  const std::string score =
      "0 /fx/1/type echo\n0 /fx/1/time 0.02\n0 /noise/level 0.1\n0.0101 /note/play 60 100 0.1\n"
      "0.05 /pan -1 0.1\n0.07 /midi 176 101 0 100 0 6 12\n0.071 /dirt/play cutoff 900 delta 0.1\n"
      "0.08 /bend 1\n0.1333 /note/on 72";
  const Rendering usual = render(score);
  for (const std::size_t period : {1, 37, 64, 1000, 8192}) {
    const Rendering out = render(score, {.period = period});
    EXPECT_EQ(measure::largestDifference(out.left, usual.left), 0) << period;
    EXPECT_EQ(measure::largestDifference(out.right, usual.right), 0) << period;
  }
  EXPECT_GT(measure::largestDifference(render(score, {.seed = 1}).left, usual.left), 0);
}

TEST(Offline, EndsWhenTheSoundHasDiedAway) {
  const std::string start = "0 /master/dc_block 0\n0 /env/1/release 0.25\n";
  EXPECT_NEAR(lengthOf(render(start + "0 /note/play 60 100 1")), 1.25, 0.02);
  EXPECT_NEAR(lengthOf(render(start + "0 /sustain 1\n0 /note/on 60\n0.5 /gain")), 0.75, 0.02);
  EXPECT_NEAR(lengthOf(render(start + "0 /note/play 60 100 900\n0.5 /panic")), 0.5, 0.05);
  EXPECT_LT(lengthOf(render("# nothing")), 0.01);
}

TEST(Offline, AnEndlessTailIsFadedOut) {
  const Rendering out = render(
      "0 /voice/one_shot 1\n0 /env/1/segments 3\n0 /env/1/seg/*/time 60\n0 /note/play 60 127 0",
      {.rate = 22050});
  EXPECT_NEAR(static_cast<double>(out.left.size()) / 22050, 120.1, 0.05);
  EXPECT_LT(measure::peak(std::span(out.left).last(100)), 0.002);
}

TEST(Offline, ANoteOfADayNeedsADurationOrAPanic) {
  const std::string score = "0 /gain 1\n0 /note/play 60 100 1e30\n0.01 /pan 1\n";
  try {
    render(score);
    ADD_FAILURE() << "it rendered";
  } catch (const BadInput& error) {
    EXPECT_HAS(error.what(), ":2: the score runs for 24 hours or more");
  }
  EXPECT_NEAR(lengthOf(render(score, {.duration = 0.1})), 0.1, 1e-6);
  EXPECT_LT(lengthOf(render(score + "0.1 /panic")), 1);
}

TEST(Offline, ADurationIsExactAndReleasesNothing) {
  const Rendering out = render("0 /note/on 69", {.duration = 0.5, .rate = 44100});
  EXPECT_EQ(out.left.size(), 22050);
  EXPECT_GT(measure::peak(std::span(out.left).last(200)), 0.1);
  EXPECT_THROW(render("9 /gain loud", {.duration = 0.1}), BadInput);
}

TEST(Offline, APanicLeavesLaterLinesAloneAndLiveCommandsAreHarmless) {
  const Rendering out =
      render("0 /status\n0 /subscribe 9000\n0 /panic\n0.001 /note/play 69 100 0.5\n0.2 /sync 4");
  EXPECT_NEAR(pitchOf(out), 440, 0.01);
  EXPECT_EQ(out.replies, (std::vector<OscMessage>{{"/synced", {4}}}));
}

TEST(Offline, AnyNumberOfEventsOnOneFrameAreOnTime) {
  std::string score = "0 /env/1/attack 0\n0 /op/d/phase 0.25\n";
  for (int n = 0; n < 20000; ++n) score += "0.01 /pan 0\n";
  EXPECT_EQ(onsetOf(render(score + "0.01 /note/on 60").left), 480);
}

}  // namespace
}  // namespace descant::test
