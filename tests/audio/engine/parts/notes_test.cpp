#include "audio/bare_voice.h"

namespace descant::test {
namespace {

TEST(Notes, StartAndEndOnTheirFrames) {
  for (const int frame : {0, 1, 31, 32, 1001}) {
    const Take take = play(kSteady + fmt::format("{} /note/play 60 127 0.02", frame / kRate), 0.05);
    const auto first = std::ranges::find_if(take.left, [](float x) { return x != 0; });
    EXPECT_EQ(first - take.left.begin(), frame);
    EXPECT_NEAR(take.left[frame + 960], 1, 1e-4);
    EXPECT_LT(take.left[frame + 961], 0.97) << "the release is a ramp to the end of the tick";
    EXPECT_EQ(take.left[frame + 960 + 32], 0);
  }
}

TEST(Notes, OneOfNoLengthIsHeldForTenMilliseconds) {
  for (const char* note : {"/note/on 60 127; /note/off 60", "/note/play 60 127 0"}) {
    const Take take = play(kSteady + note, 0.02);
    EXPECT_NEAR(take.left[479], 1, 1e-4) << note;
    EXPECT_EQ(take.peak(0.011, 0.02), 0) << note;
  }
}

TEST(Notes, ANoteOffEndsAllOfItsNumberAndAPlayOnlyItself) {
  const Take take = play(kSteady +
                             "/note/on 60 127; /note/on 60 127; /note/play 60 127 0.1;"
                             "/note/on 61 127; 0.2 /note/off 60",
                         0.3);
  EXPECT_NEAR(take.at(0.05), 4, 1e-4);
  EXPECT_NEAR(take.at(0.15), 3, 1e-4);
  EXPECT_NEAR(take.at(0.25), 1, 1e-4);
}

TEST(Notes, VelocitySetsTheGainByItsSquare) {
  EXPECT_NEAR(play(kSteady + "/voice/velocity 0.6; /note/on 60 64", 0.01).at(0),
              0.4 + 0.6 * std::pow(64.0 / 127, 2), 1e-5);
}

TEST(Notes, PanLawsAndThePartsBalanceApply) {
  const std::map<std::string, std::pair<double, double>> laws = {
      {"linear", {0.25, 0.75}}, {"sine", {0.382683, 0.923880}}, {"sqrt", {0.5, 0.866025}}};
  for (const auto& [law, gains] : laws) {
    const Take take =
        play(kSteady + fmt::format("/voice/pan 0.5; /pan -0.5; /pan_law {}; /note/on 60 127", law),
             0.01);
    EXPECT_NEAR(take.left[0], gains.first, 1e-4) << law;
    EXPECT_NEAR(take.right[0], gains.second / 2, 1e-4) << law;
  }
}

TEST(Notes, AKeyHoldsForItsOwnNoteAlone) {
  const Take take = play(kSteady +
                             "/note/on 60 127 op/d/level 0.25; /note/on 61 127;"
                             "0.1 /op/d/level 0.5; 0.2 /note/off 61",
                         0.3);
  EXPECT_NEAR(take.at(0.05), 1.25, 1e-4);
  EXPECT_NEAR(take.at(0.15), 0.75, 1e-4);
  EXPECT_NEAR(take.at(0.25), 0.25, 1e-4);
}

TEST(Notes, AStepIsSmoothedOnlyUnderSoundingVoices) {
  const Take take = play(kSteady +
                             "/note/on 60 127; 0.1 /voice/level 0.2;"
                             "/note/on 61 127 voice/pan 1",
                         0.2);
  EXPECT_LT(largestStep(take.left), 0.001);
  EXPECT_NEAR(take.at(0.12), 0.2, 1e-5);
  EXPECT_NEAR(take.right[4800], 0.2, 1e-5);
  EXPECT_NEAR(play(kSteady + "0.1 /gain 0.3; /master/gain 2; /note/on 60 127", 0.2).at(0.1), 0.6,
              1e-5);
}

TEST(Notes, AGlideRunsOnThroughSilence) {
  const Take take = play(kSteady + "/voice/level 0 0.4; 0.1 /note/on 60 127", 0.5);
  EXPECT_NEAR(take.at(0.1), 0.75, 1e-4);
  EXPECT_NEAR(take.at(0.3), 0.25, 1e-4);
}

TEST(Notes, ChangesThatCannotBeRampedAreCrossfaded) {
  for (const char* change : {"/algorithm 11", "/op/d/wave triangle_2", "/filter/1/type highpass",
                             "/voice/oversample 4", "/op/d/unison/mode supersaw"}) {
    const Take take = play(kBare + "/note/on 45 127; 0.1012 " + change, 0.2);
    EXPECT_LT(measure::click(take.left), 0.005) << change;
    EXPECT_GT(measure::largestDifference(take.left, play(kBare + "/note/on 45 127", 0.2).left),
              0.01);
  }
}

TEST(Notes, BendsAddUpInSemitones) {
  const Take take = play(kBare +
                             "/voice/bend_range 12; /voice/pitch 1; /note/on 60 127;"
                             "0.1 /bend -0.5; /note/bend 60 0.25",
                         0.3);
  EXPECT_NEAR(take.note(0, 0.1), 61, 1e-3);
  EXPECT_NEAR(take.note(0.12, 0.3), 55.25, 1e-3);
}

TEST(SingleVoice, FallsBackOnTheKeyThatIsStillDown) {
  for (const char* mode : {"/voice/mode mono;", "/voice/mode legato;"}) {
    const Take take = play(kBare + mode +
                               "/note/on 60 127; 0.1 /note/on 64 127; 0.2 /note/play 67 127 0.1;"
                               "0.25 /note/off 64; 0.4 /note/off 60",
                           0.5);
    EXPECT_NEAR(take.note(0.11, 0.2), 64, 1e-3);
    EXPECT_NEAR(take.note(0.21, 0.3), 67, 1e-3);
    EXPECT_NEAR(take.note(0.31, 0.4), 60, 1e-3);
    EXPECT_LT(take.peak(0, 0.4), 1.001);
    EXPECT_EQ(take.peak(0.401, 0.5), 0);
  }
}

TEST(SingleVoice, MonoRetriggersFromThePresentValueAndLegatoDoesNot) {
  const std::string notes = kSteady +
                            "/env/1/attack 0.04; /env/1/decay 0.04; /env/1/sustain 0.4;"
                            "/note/on 60 127; 0.1 /note/on 62 127; 0 /voice/mode ";
  EXPECT_NEAR(play(notes + "mono", 0.2).at(0.12), 0.7, 1e-4);
  EXPECT_NEAR(play(notes + "legato", 0.2).at(0.12), 0.4, 1e-4);
}

TEST(SingleVoice, GlidesEvenlyInPitch) {
  const std::string glide = kBare + "/voice/glide 1; /note/play 84 127 0.1;";
  const std::string overlapping = glide + "0.05 /note/on 96 127; 0 /voice/mode ";
  const std::string detached = glide + "0.2 /note/on 96 127; 0 /voice/mode ";
  EXPECT_NEAR(play(overlapping + "legato", 0.6).note(0.54, 0.56), 90, 0.02);
  EXPECT_NEAR(play(detached + "legato", 0.6).note(0.44, 0.46), 96, 0.02);
  EXPECT_NEAR(play(detached + "mono", 0.6).note(0.44, 0.46), 87, 0.02);
}

TEST(Stealing, TakesReleasedThenQuietThenOldVoicesWithoutAClick) {
  const Take take = play(kBare +
                             "/env/1/attack 0.01; /env/1/release 9; /note/on 48 127;"
                             "/note/on 52 127; /note/on 55 40; /note/play 59 127 0.1;"
                             "0.2 /note/on 62 127; 0.6 /note/on 65 127; 1 /note/on 69 127",
                         1.4, {.voices = 4});
  const auto sounding = [&](double from) {
    std::vector<int> notes;
    for (const int note : {48, 52, 55, 59, 62, 65, 69}) {
      if (take.amplitude(note, from + 0.02, from + 0.4) > 0.01) notes.push_back(note);
    }
    return notes;
  };
  EXPECT_EQ(sounding(0.2), (std::vector{48, 52, 55, 62}));
  EXPECT_EQ(sounding(0.6), (std::vector{48, 52, 62, 65}));
  EXPECT_EQ(sounding(1), (std::vector{52, 62, 65, 69}));
  EXPECT_LT(measure::click(take.left), 0.005);
}

TEST(Stealing, TheNewNoteSoundsOnTimeHoweverQuietAndHoweverManyCameBefore) {
  std::string notes = kSteady;
  for (int n = 0; n < 500; ++n) notes += "0.1 /note/on 60 127;";
  const Take take = play(notes + "/note/on 61 1 voice/pan 1", 0.2, {.voices = 8});
  EXPECT_NEAR(take.right[4800], 1.0 / 127 / 127, 1e-8);
  EXPECT_NEAR(take.at(0.15), 7, 1e-3);
}

TEST(Loading, RingingNotesFinishWithTheirOldSound) {
  std::string notes;
  for (int n = 0; n < 12; ++n) {
    notes += fmt::format("{} /preset/load init; {} /note/on {} 127;", 0.01 * n, kSteady, 60 + n);
  }
  const Take take = play(notes + "0.2 /preset/load init; 0.3 /note/off 60; 0.4 /notes_off", 0.5);
  EXPECT_NEAR(take.at(0.25), 12, 1e-3);
  EXPECT_NEAR(take.at(0.35), 11, 1e-3);
  EXPECT_EQ(take.peak(0.41, 0.5), 0);
}

TEST(Loading, MoreRingingSoundsThanThereIsRoomForLeaveTheNewestAlone) {
  std::string notes;
  for (int n = 0; n < 200; ++n) notes += "/preset/load init; /note/on 60 1;";
  const Take take = play(notes + "/preset/load init;" + kSteady + "/note/on 61 127", 0.1);
  EXPECT_NEAR(take.at(0.05), 1, 0.01);
}

TEST(Panic, FadesEverythingAndLiftsThePedal) {
  const Take take = play(kBare +
                             "/env/1/attack 0.01; /fx/1/type echo; /fx/1/feedback 1;"
                             "/fx/1/time 0.03; /sustain 1; /note/on 45 127; 0.2 /panic;"
                             "0.3 /fx/1/mix 0; /note/play 45 127 0.05",
                         0.5);
  EXPECT_LT(measure::click(take.between(0.19, 0.3)), 0.01);
  EXPECT_EQ(take.peak(0.21, 0.3), 0);
  EXPECT_GT(take.peak(0.3, 0.35), 0.9);
  EXPECT_EQ(take.peak(0.36, 0.5), 0);
}

}  // namespace
}  // namespace descant::test
