#include "audio/bare_voice.h"

namespace descant::test {
namespace {

constexpr double kClose = 1e-4;

TEST(Envelopes, SegmentsFollowTheirCurves) {
  for (const double rate : {1.0, 2.0, 0.5, 0.0, -3.0}) {
    const Take take = play(kSteady + fmt::format("/env/1/seg/1/level 0.2; /env/1/decay 0.1;"
                                                 "/env/1/sustain 0.9; /env/1/seg/2/rate {};"
                                                 "/note/on 60 127",
                                                 rate),
                           0.2);
    for (const double t : {0.1, 0.4, 0.8}) {
      const double expected =
          rate < 0 ? 0.9 - 0.7 * std::pow(1 - t, -rate) : 0.2 + 0.7 * std::pow(t, rate);
      EXPECT_NEAR(take.at(0.1 * t), expected, kClose) << "rate " << rate << " at " << t;
    }
    EXPECT_NEAR(take.at(0.19), 0.9, kClose);
  }
}

TEST(Envelopes, ADelayComesFirstAndAReleaseStartsFromThePresentValue) {
  const Take take = play(kSteady +
                             "/env/1/delay 0.1; /env/1/attack 0.2; /env/1/release 0.1;"
                             "/env/1/release_rate -2; /note/on 60 127; 0.2 /note/off 60",
                         0.4);
  EXPECT_LT(take.peak(0, 0.099), 1e-6);
  EXPECT_NEAR(take.at(0.2), 0.5, kClose);
  EXPECT_NEAR(take.at(0.25), 0.125, kClose);
  EXPECT_EQ(take.peak(0.301, 0.4), 0);
}

TEST(Envelopes, LoopsKeepTimeToTheFrame) {
  constexpr double kUp = 0.00731, kDown = 0.00517;
  const Take take =
      play(kSteady + fmt::format("/env/1/attack {}; /env/1/decay {}; /env/1/sustain 0;"
                                 "/env/1/loop/count -1; /note/on 60 127",
                                 kUp, kDown),
           20);
  const double halfWayUp = 1600 * (kUp + kDown) + kUp / 2;
  EXPECT_NEAR(take.at(halfWayUp), 0.5, 1 / (kUp * kRate));
}

TEST(Envelopes, ALoopRunsItsCountAndGoesOn) {
  const Take take = play(kSteady +
                             "/env/1/segments 3; /env/1/seg/{1,2,3}/time 0.02; /env/1/sustain 0.2;"
                             "/env/1/seg/3/level 0.6; /env/1/loop/count 2; /note/on 60 127",
                         0.2);
  for (const double top : {0.02, 0.06, 0.1}) EXPECT_NEAR(take.at(top), 1, kClose);
  EXPECT_NEAR(take.at(0.12), 0.2, kClose);
  EXPECT_NEAR(take.at(0.14), 0.6, kClose);
  EXPECT_NEAR(take.at(0.19), 0.6, kClose);
}

TEST(Envelopes, ALoopOfNoLengthPlaysOnce) {
  const Take take =
      play(kSteady + "/env/1/sustain 0.5; /env/1/loop/count -1; /note/on 60 127", 0.1);
  EXPECT_NEAR(take.at(0.05), 0.5, kClose);
}

TEST(Envelopes, AWobbleIsASineAcrossItsSegmentWithinRange) {
  const Take take = play(kSteady +
                             "/env/1/seg/1/level 0.8; /env/1/sustain 0.8; /env/1/decay 0.32;"
                             "/env/1/seg/2/wobble 0.3; /env/1/seg/2/cycles 2; /note/on 60 127",
                         0.4);
  EXPECT_NEAR(take.at(0.04), 1, kClose);
  EXPECT_NEAR(take.at(0.12), 0.5, kClose);
  EXPECT_NEAR(take.at(0.16), 0.8, kClose);
}

TEST(Envelopes, ASoundingNoteFollowsANewSustainAndANewTime) {
  const Take take = play(kSteady +
                             "/env/1/attack 0.2; /note/on 60 127; 0.1 /env/1/attack 0.4;"
                             "0.4 /env/1/sustain 0.3",
                         0.5);
  EXPECT_NEAR(take.at(0.2), 0.75, kClose);
  EXPECT_NEAR(take.at(0.42), 0.3, kClose);
  EXPECT_LT(largestStep(take.left), 0.001);
}

TEST(Envelopes, AReleaseTimeSetWithTheNoteOffCounts) {
  const Take take = play(kSteady + "/note/on 60 127; 0.1 /env/1/release 0.2; /note/off 60", 0.3);
  EXPECT_NEAR(take.at(0.2), 0.5, kClose);
}

TEST(Envelopes, OneThatIsAttachedLateHasBeenRunningAllAlong) {
  const Take take = play(kSteady +
                             "/env/2/attack 0.4; /note/on 60 127;"
                             "0.1 /dock/attach voice/level env/2 1 scale",
                         0.3);
  EXPECT_NEAR(take.at(0.2), 0.5, kClose);
}

TEST(Envelopes, AOneShotPlaysOutHoweverLongTheNote) {
  const std::string shot = kSteady + "/voice/one_shot 1; /env/1/decay 0.1; /env/1/sustain 0.5;";
  for (const char* note : {"/note/play 60 127 0", "/note/on 60 127"}) {
    const Take take = play(shot + note, 0.2);
    EXPECT_NEAR(take.at(0.08), 0.6, kClose) << note;
    EXPECT_EQ(take.peak(0.11, 0.2), 0) << note;
  }
}

TEST(Envelopes, AReleasedOneShotEndsWhateverBecomesOfThePatch) {
  for (const char* change : {"/voice/one_shot 0", "/env/1/loop/count -1"}) {
    const Take take = play(kSteady +
                               "/voice/one_shot 1; /env/1/decay 0.1; /note/play 60 127 0;"
                               "0.05 " +
                               change,
                           0.2);
    EXPECT_EQ(take.peak(0.11, 0.2), 0) << change;
  }
}

}  // namespace
}  // namespace descant::test
