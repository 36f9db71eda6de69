#include <gtest/gtest.h>

#include "audio/engine/midi/midi_messages.h"

namespace descant::test {
namespace {

TEST(Sysex, MasterVolumeIsSquaredAndStandsBesideTheGain) {
  const auto level = [](const std::string& setting) {
    return play(kSteady + "/master/gain 0.5;" + on(60) + "0.02 " + setting, 0.1).at(0.09);
  };
  EXPECT_NEAR(level(sysex({0x7F, 3, 4, 1, 0, 64})), 0.5 * std::pow(8192.0 / 16383, 2), 1e-4);
  EXPECT_NEAR(level(gs({0x40, 0, 4, 100})), 0.5 * std::pow(100.0 / 127, 2), 1e-4);
  EXPECT_NEAR(level(xg({0, 0, 4, 32})), 0.5 * std::pow(32.0 / 127, 2), 1e-4);
}

TEST(Sysex, ShiftsAndTuningsAddUp) {
  const std::string master = sysex({0x7F, 0x7F, 4, 4, 0, 66}), fine = sysex({0x7F, 0, 4, 3, 0, 32});
  EXPECT_NEAR(pitchAfter(master), 62, 1e-3);
  EXPECT_NEAR(pitchAfter(gs({0x40, 0, 5, 61})), 57, 1e-3);
  EXPECT_NEAR(pitchAfter(xg({0, 0, 6, 76})), 72, 1e-3);
  EXPECT_NEAR(pitchAfter(fine), 59.5, 1e-3);
  EXPECT_NEAR(pitchAfter(xg({8, 0, 8, 69})), 65, 1e-3);
  EXPECT_NEAR(pitchAfter(gs({0x40, 0x12, 0x16, 76})), 60, 1e-3);
  EXPECT_NEAR(pitchAfter(master + fine + gs({0x40, 0x11, 0x16, 76}) + rpn(2, 65, 0)), 74.5, 1e-3);
  EXPECT_NEAR(pitchAfter(gs({0x40, 0x21, 0x10, 76}) + bend(0)), 48, 1e-3);
}

TEST(Sysex, AHeldKeyReleasesAfterAShift) {
  EXPECT_EQ(voicesOverTime(on(60) + "0.02 " + gs({0x40, 0, 5, 70}) + "0.1 " + off(60), 2),
            (std::vector{1, 0}));
}

TEST(Sysex, KeysAreTunedOneByOneOrAllAtOnce) {
  const std::string some = sysex({0x7F, 0, 8, 2, 0, 2, 60, 61, 64, 0, 62, 127, 127, 127});
  EXPECT_NEAR(pitchAfter(some), 61.5, 1e-3);
  EXPECT_NEAR(pitchAfter(some, 62), 62, 1e-3);

  const std::string banked = sysex({0x7E, 0, 8, 7, 2, 5, 1, 60, 70, 32, 0});
  EXPECT_NEAR(pitchAfter(banked), 60, 1e-3);
  EXPECT_NEAR(pitchAfter(banked + rpn(3, 5, 0)), 60, 1e-3);
  EXPECT_NEAR(pitchAfter(banked + rpn(4, 2, 0) + rpn(3, 5, 0)), 70.25, 1e-3);

  std::vector<int> dump{0x7E, 0, 8, 1, 0};
  dump.resize(dump.size() + 16, 'x');
  for (int key = 0; key < 128; ++key) dump.insert(dump.end(), {127 - key, 16, 0});
  dump.push_back(0);
  EXPECT_NEAR(pitchAfter(sysex(dump)), 67.125, 1e-3);
}

TEST(Sysex, OnlyTheRealTimeFormMovesSoundingNotes) {
  const auto held = [](const std::string& tuning) {
    return play(kBare + on(60) + "0.02 " + tuning, 0.2).note(0.1, 0.2);
  };
  for (const int form : {0x7E, 0x7F}) {
    EXPECT_NEAR(held(sysex({form, 0, 8, 7, 0, 0, 1, 60, 63, 0, 0})), form == 0x7F ? 63 : 60, 1e-3);
    std::vector<int> octave{form, 0, 8, 8, 0, 0, 1, 94};
    octave.resize(octave.size() + 11, 64);
    EXPECT_NEAR(held(sysex(octave)), form == 0x7F ? 60.3 : 60, 1e-3);
    EXPECT_NEAR(pitchAfter(sysex(octave), 72), 72.3, 1e-3);
    octave[6] = 2;  // channel 2 alone
    EXPECT_NEAR(pitchAfter(sysex(octave)), 60, 1e-3);
  }
}

TEST(Sysex, WhatIsMalformedGetsOneWarningAndCostsNothingElse) {
  std::string endless = "/midi 240;";
  for (int n = 0; n < 40; ++n) endless += bytes(std::vector<int>(1000, 1));
  for (const std::string& bad : {sysex({0x41, 0x10, 0x42, 0x12, 0x40, 0, 5, 76, 0}),
                                 bytes({0xF0, 0x43, 0x10, 0x4C, 0, 0, 6, 76}), endless}) {
    const Take take = play(joined({kBare, bad, bad, on(60)}), 0.1);
    EXPECT_NEAR(take.note(0.02, 0.1), 60, 1e-3);
    ASSERT_EQ(take.replies.size(), 1);
    EXPECT_EQ(take.replies[0].address, "/warning");
  }
  EXPECT_EQ(answersTo(sysex({0x7D, 1, 2}) + sysex({0x7F, 0, 4, 4}) + sysex({})), "");
}

}  // namespace
}  // namespace descant::test
