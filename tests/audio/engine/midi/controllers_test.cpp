#include <gtest/gtest.h>

#include "audio/engine/midi/midi_messages.h"

namespace descant::test {
namespace {

TEST(Controllers, TheSoftPedalTakesAThirdOfTheVelocity) {
  EXPECT_EQ(play(kSteady + cc(67, 64) + on(60, 90), 0.05).left,
            play(kSteady + on(60, 60), 0.05).left);
  EXPECT_NEAR(play(kSteady + on(60) + cc(67, 64), 0.05).at(0.04), 1, 1e-4);
}

TEST(Controllers, TheLegatoPedalPlaysAsLegatoMode) {
  const std::string notes = "/env/1/attack 0.1;" + on(60) + "0.05 " + on(64) + "0.1 " + off(64);
  EXPECT_EQ(play(kBare + cc(68, 127) + notes, 0.15).left,
            play(kBare + "/voice/mode legato;" + notes, 0.15).left);
  EXPECT_EQ(voicesOverTime(on(60) + on(62) + "0.1 " + cc(68, 127) + on(64) + cc(68, 0) + "0.2 " +
                               off(60) + off(62) + off(64),
                           3)
                .back(),
            0);
}

TEST(Controllers, PortamentoControlGlidesTheNextNoteAlone) {
  const double seconds = 4 * std::pow(32.0 / 127, 2);
  const std::string glide = cc(5, 32) + cc(84, 84) + on(96);
  EXPECT_NEAR(play(kBare + glide, 0.2).note(0.09, 0.11), 84 + 1.2 / seconds, 0.05);
  EXPECT_NEAR(play(kBare + glide + "0.05 " + off(96) + on(90), 0.2).note(0.07, 0.2), 90, 1e-3);
  EXPECT_EQ(voicesOverTime(
                on(60) + "0.1 " + cc(84, 60) + on(67) + "0.2 " + off(60) + "0.3 " + off(67), 4),
            (std::vector{1, 1, 1, 0}));
}

TEST(Controllers, APanicLiftsTheSoftAndLegatoPedals) {
  EXPECT_EQ(voicesOverTime(cc(67, 127) + cc(68, 127) + "/panic; 0.02 " + on(60) + on(67), 1),
            std::vector{2});
}

TEST(Controllers, MonoReturnsToAHeldKeyAtOnceAfterPedalsAndPortamentoControl) {
  for (const std::string& upper : {on(67) + cc(68, 127) + cc(68, 0), cc(84, 50) + on(67)}) {
    const Take take = play(
        joined({kBare, "/voice/mode mono;", cc(5, 64), on(60), "0.02 ", upper, "0.05 ", off(67)}),
        0.2);
    EXPECT_NEAR(take.note(0.08, 0.2), 60, 1e-2);
  }
}

TEST(Controllers, AResetGivesAMonoSoundItsModeBack) {
  EXPECT_EQ(voicesOverTime(
                "/voice/mode mono;" + cc(127, 0) + kSystemReset + "0.02 " + on(60) + on(67), 1),
            std::vector{1});
}

TEST(Controllers, AContinuousOneActsWithinATickAndBeforeTheNextNote) {
  const Take take = play(kSteady + on(60) + "0.0101 " + cc(7, 0), 0.02);
  EXPECT_NEAR(take.left[484], 1, 1e-4);
  EXPECT_LT(take.left[484 + 33], 0.999);
  EXPECT_EQ(play(kSteady + "0.0101 " + cc(7, 0) + on(60), 0.02).peak(0, 0.02), 0);
}

TEST(Controllers, DataIncrementStepsTheChosenRpn) {
  EXPECT_NEAR(pitchAfter(rpn(0, 2, 99) + cc(96, 55) + cc(96, 0) + bend(16383)), 63.01, 1e-3);
  EXPECT_NEAR(pitchAfter(rpn(2, 64, 0) + cc(97, 127) + cc(97, 0)), 58, 1e-3);
  std::string steps = rpn(1, 64, 0);
  for (int n = 0; n < 82; ++n) steps += cc(96, 0);
  EXPECT_NEAR(pitchAfter(steps), 60 + 82.0 / 8192, 1e-3);
}

TEST(Controllers, MonoOutlastsAChangeOfSound) {
  const auto voices = [](const std::string& between) {
    const Take take = play(
        cc(126, 1) + between + "/preset/load init;" + kSteady + "0.05 " + on(60) + on(66), 0.1);
    return std::lround(take.at(0.09));
  };
  EXPECT_EQ(voices(""), 1);
  EXPECT_EQ(voices(cc(127, 0)), 2);
  EXPECT_EQ(voices(kSystemReset), 2);
  EXPECT_EQ(voices("/voice/mode legato;"), 2);
}

TEST(Mpe, ZonesAreParameters) {
  const std::string ask = "/mpe/lower; /mpe/upper; /mpe/lower_bend_range";
  EXPECT_EQ(answersTo(rpn(6, 10, 0) + rpn(0, 24, 0, 3) + rpn(6, 7, 0, 16) + ask), "7, 7, 24");
  EXPECT_EQ(answersTo("/mpe/lower_bend_range 3; /mpe/upper 7; /mpe/lower 15;" + ask), "15, 0, 48");
  EXPECT_EQ(answersTo("/mpe/lower 15;" + kSystemReset + ask), "0, 0, 48");
  EXPECT_EQ(
      answersTo("/mpe/lower 9; /mpe/lower_bend_range 12; /song/start; /mpe/lower; /song/end;" +
                ask),
      "0, 9, 0, 12");
  EXPECT_NEAR(play(kBare + "/mpe/lower 3;" + bend(10240, 2) + on(60, 127, 2), 0.1).note(0, 0.1), 72,
              2e-3);
}

TEST(Mpe, AZoneResetsBendsAndTheirRanges) {
  for (const std::string& zone : {rpn(6, 4, 0), std::string("/mpe/lower 4;")}) {
    EXPECT_NEAR(pitchAfter(rpn(0, 12, 0) + zone + bend(0)), 58, 1e-3);
    EXPECT_NEAR(pitchAfter(bend(0) + zone), 60, 1e-3);
    EXPECT_NEAR(play(joined({kBare, zone, bend(0, 2), zone, on(60, 127, 2)}), 0.1).note(0, 0.1), 60,
                1e-3);
  }
}

TEST(Mpe, MonoReturnsToAKeyWithItsChannelsPresentBend) {
  for (const std::string mode : {"mono", "legato"}) {
    const Take take =
        play(joined({kBare, "/voice/mode ", mode, ";"}) + rpn(6, 15, 0) + on(60, 127, 2) + "0.03 " +
                 on(72, 127, 3) + "0.06 " + bend(8704, 2) + "0.1 " + off(72, 3),
             0.25);
    EXPECT_NEAR(take.note(0.15, 0.25), 63, 2e-3) << mode;
  }
}

TEST(Mpe, AMemberCannotSetWhatBelongsToTheMaster) {
  std::string stray;
  for (const int number : {64, 66, 67, 68}) stray += cc(number, 127, 2);
  stray += cc(7, 0, 2) + cc(11, 0, 2) + cc(10, 127, 2);
  EXPECT_EQ(voicesOverTime(rpn(6, 15, 0) + stray + on(60, 127, 2) + on(62, 127, 3) + cc(120, 0, 2) +
                               "0.1 " + off(60, 2),
                           2),
            (std::vector{2, 1}));
}

// ---- Knobs.

std::string levelAfter(const std::string& mode, const std::string& moves) {
  return answersTo("/arp/swing 0.5; /midi/map arp/swing 20 " + mode + ";" + moves + "/arp/swing");
}

TEST(Knobs, AFinePairHas14Bits) {
  EXPECT_FLOAT_EQ(std::stof(levelAfter("fine", cc(20, 8) + cc(52, 64))), 1088.0 / 16383);
  EXPECT_FLOAT_EQ(std::stof(levelAfter("fine", cc(20, 8) + cc(52, 64) + cc(20, 9))),
                  1152.0 / 16383);
  EXPECT_EQ(levelAfter("fine", cc(20, 127) + cc(52, 127)), "1");
  EXPECT_EQ(answersTo("/pan 1; /midi/map pan 1 fine;" + cc(1, 64) + "/pan; /midi/map"),
            "0, pan 1 fine");
  EXPECT_THROW(answersTo("/midi/map pan 32 fine"), BadInput);
  EXPECT_THROW(answersTo("/midi/map pan 1 coarse"), BadInput);
}

TEST(Knobs, PickupWaitsForTheValueAfterEveryOtherChange) {
  const std::string caught = cc(20, 10) + cc(20, 70) + cc(20, 127);
  EXPECT_EQ(levelAfter("pickup", cc(20, 10) + cc(20, 30)), "0.5");
  EXPECT_EQ(levelAfter("pickup", caught), "1");
  EXPECT_EQ(levelAfter("pickup", caught + "/arp/swing 0.25;" + cc(20, 100)), "0.25");
  EXPECT_EQ(levelAfter("pickup", caught + "/arp/swing 0.25;" + cc(20, 100) + cc(20, 0)), "0");
  EXPECT_EQ(levelAfter("pickup", caught + "/preset/load init;" + cc(20, 100)), "0");
}

TEST(Knobs, EncodersStepFromThePresentValueAndStopAtTheEnds) {
  for (const auto& [mode, up, down] : {std::tuple("relative_twos", 4, 127),
                                       {"relative_offset", 68, 63},
                                       {"relative_sign", 4, 65}}) {
    EXPECT_NEAR(std::stof(levelAfter(mode, cc(20, up) + cc(20, down))), 0.5 + 3.0 / 127, 1e-6)
        << mode;
    EXPECT_NEAR(std::stof(levelAfter(mode, "/arp/swing 1;" + cc(20, up) + cc(20, down))),
                126.0 / 127, 1e-6);
    EXPECT_EQ(answersTo(fmt::format("/midi/map arp/mode 9 {};", mode) + cc(9, up) + cc(9, down) +
                        "/arp/mode"),
              "up_down");
  }
}

TEST(Knobs, LearningFindsAPairInEitherOrder) {
  const auto learnt = [](const std::string& moves) {
    return answersIn(play("/midi/learn pan;" + moves + "/midi/map", 0.01));
  };
  EXPECT_EQ(learnt(cc(53, 1) + cc(53, 2) + cc(21, 1)), "pan 53, pan 21 fine, pan 21 fine");
  EXPECT_EQ(learnt(cc(88, 1) + cc(21, 1) + cc(53, 1)), "pan 21, pan 21 fine, pan 21 fine");
  EXPECT_EQ(learnt(cc(21, 1) + cc(22, 1) + cc(53, 1)), "pan 21, pan 21");
  EXPECT_EQ(answersIn(play("/midi/learn pan;" + cc(21, 1) + "0.6 " + cc(53, 1), 0.61)), "pan 21");
}

}  // namespace
}  // namespace descant::test
