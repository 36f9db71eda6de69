#include <random>

#include "unit/control/rig.h"

namespace descant::test {
namespace {

class MidiControl : public ControlTest {
 protected:
  MidiControl() {
    for (const char* name : {"keys", "bell", "kit", "mine"}) writePreset(name, "");
    writePreset("high", "op.d.ratio = 2");
    write("factory/bank.toml",
          "format = 1\n[programs]\n0-7 = 'keys'\n8 = 'bell'\n9 = 'high'\n10 = 'gone'\n"
          "[drums]\n0 = 'kit'\n[banks.129]\n8 = 'mine'");
  }

  std::string presetOf(std::size_t part) const { return controller.model().parts[part].presetName; }
};

TEST_F(MidiControl, ProgramsAndBanksChooseFromTheBank) {
  say("/part/5/midi/channel 1");
  const std::vector<std::pair<std::string, std::string>> steps{{"192 3", "keys"},
                                                               {"192 8", "bell"},
                                                               {"192 99", "bell"},
                                                               {"176 0 1 32 1 192 8", "mine"},
                                                               {"192 9 7", "keys"}};
  for (const auto& [bytes, name] : steps) {
    EXPECT_EQ(say("/midi " + bytes), "");
    EXPECT_EQ(presetOf(0), name);
    EXPECT_EQ(presetOf(4), name);
  }
  say("/midi 201 25");
  EXPECT_EQ(presetOf(9), "kit");
  EXPECT_EQ(presetOf(1), "init");
  EXPECT_HAS(say("/midi 192 10"), "unknown preset 'gone'");
}

TEST_F(MidiControl, AUsersBankReplacesEntriesAndItsErrorsHaveLines) {
  write("state/bank.toml", "format = 1\nprograms.3 = 'mine'");
  say("/midi 192 3 193 4");
  EXPECT_EQ(presetOf(0), "mine");
  EXPECT_EQ(presetOf(1), "keys");
  write("state/bank.toml", "format = 1\nprograms.128 = 'mine'");
  EXPECT_HAS(say("/midi 192 5"), "bank.toml:2: a program is from 0 to 127");
}

TEST_F(MidiControl, ANoteFromJackRightAfterAProgramChangeHasTheNewSound) {
  engine.receiveMidi(0, {0xC0, 9}, 64);
  engine.receiveMidi(1, {0x90, 69, 100}, 64);
  playUntil(64);
  worker.work();
  play(0.5);
  EXPECT_LT(onsetOf(left), 200);
  EXPECT_NEAR(measure::frequency(steady(left), kRate), 880, 0.01);
  EXPECT_EQ(engine.status().late, 0);
}

TEST_F(MidiControl, LearnSkipsPedalsAndOtherChannelsAndThenMovesTheModel) {
  EXPECT_EQ(say("/part/2/midi/learn filter/1/cutoff"), "");
  EXPECT_EQ(say("/midi 177 64 0 0 0 176 20 5"), "");
  EXPECT_EQ(say("/midi 177 21 127"), "/part/2/midi/map filter/1/cutoff 21");
  EXPECT_EQ(say("/part/2/filter/1/cutoff"), "/part/2/filter/1/cutoff 20000");
  say("/part/2/midi/map pan 21");
  engine.receiveMidi(0, {0xB1, 21, 0}, 64);
  play(0.01);
  EXPECT_EQ(say("/part/2/pan"), "/part/2/pan -1");
  say("/part/2/midi/unmap filter/1/cutoff");
  say("/midi 177 21 64");
  EXPECT_EQ(say("/part/2/pan"), "/part/2/pan 0");
  EXPECT_EQ(say("/part/2/filter/1/cutoff"), "/part/2/filter/1/cutoff 20");
  EXPECT_EQ(say("/part/2/midi/map"), "/part/2/midi/map pan 21");
}

TEST_F(MidiControl, AMappedControllerLosesItsOwnMeaningUntilUnmapped) {
  const std::string map = "0 /midi/map macro/1 7\n", play = "0 /midi 176 7 0 144 69 100\n1 /sync";
  EXPECT_GT(measure::peak(render(map + play).left), 0.1);
  EXPECT_LT(measure::peak(steady(render(map + "0 /midi/unmap macro/1\n" + play).left)), 1e-6);
}

TEST_F(MidiControl, MappingAControllerUndoesWhatItHadSet) {
  const std::string play = "0.1 /midi 144 69 100\n0.3 /sync";
  const double untouched = measure::peak(render(play).left);
  for (const auto& [number, value] : {std::pair{7, 0}, {11, 0}, {10, 127}}) {
    const std::string map =
        fmt::format("0 /midi 176 {0} {1}\n0 /midi/map macro/1 {0}\n", number, value);
    EXPECT_NEAR(measure::peak(render(map + play).left), untouched, 1e-4) << number;
  }
}

TEST_F(MidiControl, ABendRangeByRpnReachesTheModel) {
  say("/midi 176 101 0 100 0 6 12");
  play(0.01);
  EXPECT_EQ(say("/voice/bend_range"), "/voice/bend_range 12");
}

TEST_F(MidiControl, StrayBytesAndSysExAreSkipped) {
  EXPECT_EQ(say("/midi 5 6 240 1 2 3 247 254 144 60 254 100 144 62"), "");
  controller.receive({{"/midi", {OscMidi{0, 0x90, 64, 100}}}, {"/midi", {OscBlob{0x90, 65, 1}}}},
                     kAtOnce, client);
  play(0.01);
  EXPECT_EQ(voices(), 3);
}

TEST_F(MidiControl, TheClockSetsTheTempo) {
  for (int tick = 1; tick <= 48; ++tick) {
    controller.receiveMidi({kMidiClock}, tick * 800, kAnonymousSender);
  }
  play(1);
  EXPECT_EQ(say("/tempo"), "/tempo 150");
}

}  // namespace
}  // namespace descant::test
