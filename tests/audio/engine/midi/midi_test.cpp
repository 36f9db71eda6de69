#include "audio/engine/midi/midi_messages.h"

namespace descant::test {
namespace {

TEST(Pedals, LiftingSustainEndsWhatItHeldAndNotTheKeysThatAreDown) {
  EXPECT_EQ(voicesOverTime(on(60) + on(62) + cc(64, 127) + "0.1 " + off(60) + off(62) + on(62) +
                               "0.2 " + cc(64, 0) + "0.3 " + off(62),
                           4),
            (std::vector{2, 3, 1, 0}));
}

TEST(Pedals, ASoftRestrikeLeavesTheRingingNote) {
  const Take take =
      play(kSteady + cc(64, 127) + on(60) + "0.05 " + off(60) + "0.1 " + on(60, 10), 0.2);
  EXPECT_NEAR(take.at(0.15), 1 + std::pow(10.0 / 127, 2), 1e-4);
}

TEST(Pedals, SostenutoHoldsOnlyWhatWasDown) {
  EXPECT_EQ(voicesOverTime(on(60) + cc(66, 127) + on(62) + cc(66, 100) + "0.1 " + off(60) +
                               off(62) + "0.2 " + cc(66, 0),
                           3),
            (std::vector{2, 1, 0}));
}

TEST(Pedals, MonoDoesNotFallBackOnAKeyThatOnlyThePedalHolds) {
  const Take take = play(kBare + cc(126, 1) + cc(64, 127) + on(60) + "0.05 " + on(67) + "0.1 " +
                             off(60) + "0.15 " + off(67) + "0.3 " + cc(64, 0),
                         0.4);
  EXPECT_NEAR(take.note(0.16, 0.3), 67, 1e-3);
  EXPECT_LT(take.amplitude(60, 0.16, 0.3), 1e-3);
  EXPECT_EQ(take.peak(0.301, 0.4), 0);
}

TEST(ChannelMode, NotesOffRespectsThePedalAndSoundOffDoesNot) {
  const std::string two = on(60) + on(62) + "0.1 ";
  for (const int number : {120, 123, 124, 125, 126, 127}) {
    EXPECT_EQ(voicesOverTime(two + cc(number, 0), 2), (std::vector{2, 0})) << number;
  }
  const std::string pedalled = cc(64, 127) + two;
  EXPECT_EQ(voicesOverTime(pedalled + cc(123, 0) + "0.2 " + cc(121, 0), 3), (std::vector{2, 2, 0}));
  EXPECT_EQ(voicesOverTime(pedalled + cc(120, 0), 2), (std::vector{2, 0}));
  EXPECT_EQ(voicesOverTime(pedalled + "/notes_off", 2), (std::vector{2, 0}));
  EXPECT_EQ(voicesOverTime(pedalled + "/midi 255", 2), (std::vector{2, 0}));
}

TEST(Controllers, VolumeAndExpressionMultiplyAndOutlastAPreset) {
  const Take take = play(cc(7, 100) + cc(11, 64) + "/preset/load init;" + kSteady + on(60) +
                             "0.1 " + cc(121, 0) + "0.2 " + cc(10, 127),
                         0.3);
  EXPECT_NEAR(take.at(0), std::pow(100.0 / 127 * 64 / 127, 2), 1e-5);
  EXPECT_NEAR(take.at(0.15), std::pow(100.0 / 127, 2), 1e-5);
  EXPECT_EQ(take.at(0.25), 0);
  EXPECT_LT(largestStep(take.left), 0.001);
}

TEST(Controllers, PortamentoFollowsItsSwitchAndTime) {
  const std::string notes = cc(5, 64) + on(84) + "0.1 " + off(84) + on(96);
  const double seconds = 4 * std::pow(64.0 / 127, 2);
  EXPECT_NEAR(play(kBare + cc(65, 127) + notes, 0.7).note(0.59, 0.61), 84 + 6 / seconds, 0.02);
  EXPECT_NEAR(play(kBare + notes, 0.7).note(0.59, 0.61), 96, 0.02);
}

TEST(Controllers, PressureReachesOneKeyOrAll) {
  const Take take = play(kSteady + "/voice/level 0; /dock/attach voice/level pressure 1;" + on(60) +
                             on(62) + "/midi 160 60 127; 0.1 /midi 208 64",
                         0.2);
  EXPECT_NEAR(take.at(0.05), 1, 1e-4);
  EXPECT_NEAR(take.at(0.15), 128.0 / 127, 1e-4);
}

TEST(RegisteredParameters, SetBendRangeAndTuning) {
  const auto pitch = [](const std::string& setup) {
    return play(kBare + setup + on(60), 0.1).note(0, 0.1);
  };
  EXPECT_NEAR(pitch(bend(16383)), 62, 1e-3);
  EXPECT_NEAR(pitch(rpn(0, 12, 50) + bend(0)), 47.5, 1e-3);
  EXPECT_NEAR(pitch(rpn(0, 12, 0) + "/preset/load init;" + bend(16383)), 72, 1e-3);
  EXPECT_NEAR(pitch(rpn(1, 96, 0) + rpn(2, 61, 0)), 57.5, 1e-3);
  EXPECT_NEAR(pitch(rpn(0, 2, 0) + cc(99, 1) + cc(98, 8) + cc(6, 40) + bend(16383)), 62, 1e-3);
}

TEST(RegisteredParameters, RetuneANoteThatIsSounding) {
  const Take take = play(kBare + on(60) + "0.2 " + rpn(2, 67, 0) + "0.4 " + rpn(1, 32, 0) + "0.6 " +
                             bend(16383) + "0.8 " + rpn(0, 7, 0),
                         1);
  EXPECT_NEAR(take.note(0.1, 0.2), 60, 1e-3);
  EXPECT_NEAR(take.note(0.3, 0.4), 63, 1e-3);
  EXPECT_NEAR(take.note(0.5, 0.6), 62.5, 1e-3);
  EXPECT_NEAR(take.note(0.7, 0.8), 64.5, 1e-3);
  EXPECT_NEAR(take.note(0.9, 1), 69.5, 1e-3);
}

TEST(Mpe, EachNoteHasItsOwnBendPressureAndTimbre) {
  const Take take =
      play(kBare +
               "/op/d/level 0.5; /dock/attach op/d/level timbre 0.5; /voice/level 0.5;"
               "/dock/attach voice/level pressure 0.5;" +
               rpn(6, 15, 0) + bend(4096, 2) + on(84, 127, 2) + on(72, 127, 3) +
               "0.2 /midi 209 127;" + bend(0) + "0.4 " + cc(74, 127, 3) + off(84, 2),
           0.6);
  EXPECT_NEAR(take.amplitude(60, 0, 0.2), 0.25, 1e-3);
  EXPECT_NEAR(take.amplitude(72, 0, 0.2), 0.25, 1e-3);
  EXPECT_NEAR(take.amplitude(58, 0.22, 0.4), 0.5, 1e-3);
  EXPECT_NEAR(take.amplitude(70, 0.22, 0.4), 0.25, 1e-3);
  EXPECT_NEAR(take.amplitude(70, 0.42, 0.6), 0.5, 1e-3);
  EXPECT_LT(take.amplitude(58, 0.42, 0.6), 1e-3);
}

TEST(Mpe, ClosingAZoneLeavesNoNoteHanging) {
  EXPECT_EQ(voicesOverTime(rpn(6, 4, 0) + on(60, 127, 2) + "0.1 " + rpn(6, 0, 0), 2),
            (std::vector{1, 0}));
}

TEST(Channels, PartsLayerAndSplit) {
  const Take take = play(kBare +
                             "/midi/key_high 59; /part/2/midi/channel 1; /part/2/midi/key_low 55;"
                             "/part/2/voice/pitch 1;" +
                             on(48) + on(57) + on(72),
                         0.6);
  for (const int note : {48, 57, 58, 73}) EXPECT_GT(take.amplitude(note, 0, 0.6), 0.1) << note;
  for (const int note : {49, 72}) EXPECT_LT(take.amplitude(note, 0, 0.6), 0.01) << note;
}

TEST(Channels, APartThatLeavesItsChannelLetsGo) {
  EXPECT_EQ(voicesOverTime(cc(64, 127) + on(60) + "0.1 /midi/channel 5", 2), (std::vector{1, 0}));
}

}  // namespace
}  // namespace descant::test
