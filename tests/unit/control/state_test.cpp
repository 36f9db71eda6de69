#include "control/files/state_file.h"
#include "control/files/state_keeper.h"
#include "rig.h"

namespace descant::test {
namespace {

using namespace std::chrono_literals;

// A daemon's life, as far as its state goes.
struct Life : Rig {
  using Rig::Rig;
  StateKeeper keeper{controller, worker, [this](const std::string& line) { log += line + "\n"; }};
  const bool wasRestored = keeper.restore();
};

class SavedStateTest : public testing::Test, public Scratch {
 protected:
  bool has(const std::string& path) const { return std::filesystem::exists(root / path); }
};

TEST_F(SavedStateTest, EverythingComesBackAndSoundsTheSame) {
  write("state/tunings/fifths.scl", "Fifths\n1\n3/2\n");
  writePreset("drum", "op.d.wave = 'own'\nwave.own.partials = [[2, 1]]");
  writePreset("kit", "kit.61 = 'drum'");
  Life first(folders);
  EXPECT_FALSE(first.wasRestored);
  first.post({"/wave/series soft saw 5", "/wave/series spare saw 2", "/op/d/wave soft", "/tempo 97",
              "/tuning/load fifths", "/midi/map pan 20", "/dock/attach gain lfo/1 0.1",
              "/part/2/preset/load drum", "/part/2/op/d/feedback 0.1", "/part/2/midi/channel 1",
              "/part/3/preset/load kit", "/part/3/midi/channel 1", "/master/dc_block 0"});
  ASSERT_EQ(first.client->take(), "");
  first.keeper.saveNow();
  std::filesystem::remove_all(folders.state / "tunings");

  Life second(folders);
  EXPECT_TRUE(second.wasRestored);
  EXPECT_EQ(second.log, "");
  EXPECT_EQ(writeStateFile(second.controller.model()), writeStateFile(first.controller.model()));
  EXPECT_EQ(second.say("/part/2/preset/name"), "/part/2/preset/name drum");
  for (Life* life : {&first, &second}) {
    life->play(0.05);
    life->say("/midi 176 20 0 144 61 100");
    life->play(0.2);
  }
  EXPECT_EQ(second.voices(), 3);
  EXPECT_EQ(measure::largestDifference(first.left, second.left), 0);
}

TEST_F(SavedStateTest, IsSavedSoonAfterAChangeEvenIfChangesGoOn) {
  Life life(folders);
  auto now = StateKeeper::Clock::now();
  const auto passSecond = [&] {
    life.keeper.tick(now += 1s);
    life.worker.work();
  };
  for (int n = 0; n < 5; ++n) passSecond();
  life.keeper.saveNow();
  EXPECT_FALSE(has("state"));
  for (int n = 0; n < 3; ++n) {
    EXPECT_FALSE(has("state"));
    life.say("/gain 0.5");
    passSecond();
  }
  EXPECT_HAS(read("state/state.toml"), "gain = 0.5");
}

TEST_F(SavedStateTest, AFailedSaveWarnsOnceAndIsTriedAgain) {
  write("state", "a file where the folder should be");
  Life life(folders);
  life.say("/gain 0.5");
  life.keeper.saveNow();
  life.keeper.saveNow();
  EXPECT_EQ(std::ranges::count(life.log, '\n'), 1);
  EXPECT_HAS(life.log, "state.toml: cannot save");
  std::filesystem::remove(folders.state);
  life.keeper.saveNow();
  EXPECT_TRUE(has("state/state.toml"));
}

TEST_F(SavedStateTest, ADamagedFileIsSetAsideAndNeverOverwritten) {
  const Lines damaged{"format = 1\n[part.1\n", "format = 7", std::string(9, '\0'),
                      "format = 1\npart.99.preset = 'x'", "format = 1\npart.1.tuning.notes = []"};
  for (const std::string& text : damaged) {
    write("state/state.toml", text);
    Life life(folders);
    EXPECT_FALSE(life.wasRestored);
    EXPECT_HAS(life.log, "set aside");
    life.say("/gain 1");
    life.keeper.saveNow();
  }
  for (std::size_t n = 0; n < damaged.size(); ++n) {
    EXPECT_EQ(read(fmt::format("state/state.toml.damaged-{}", n + 1)), damaged[n]);
  }
}

TEST_F(SavedStateTest, AMissingWaveCostsOnlyItsPart) {
  const std::string text = "format = 1\npart.1.sound.op.a.wave = 'gone'\npart.2.sound.gain = 1\n";
  write("state/state.toml", text);
  Life life(folders);
  EXPECT_HAS(life.log, "state.toml:2: unknown wave 'gone'");
  EXPECT_EQ(life.say("/part/2/gain"), "/part/2/gain 1");
  EXPECT_EQ(read("state/state.toml.damaged-1"), text);
}

TEST_F(SavedStateTest, OfFormat1MeansWhatItDid) {
  write("state/state.toml", readFile(kSamples / "state_format_1.toml", 1 << 20));
  Life life(folders);
  EXPECT_EQ(life.log, "");
  for (const std::string answer :
       {"/tempo 90", "/master/limiter 0", "/part/2/preset/name mine", "/part/2/midi/key_low 48",
        "/part/2/midi/map filter/1/cutoff 74", "/part/2/tuning/name quarter gap",
        "/part/2/gain 0.5", "/part/2/op/d/wave shared"}) {
    EXPECT_EQ(life.say(answer.substr(0, answer.find(' '))), answer);
  }
  life.post({"/part/2/note/on 69", "/part/2/note/on 61"});
  life.play(0.5);
  EXPECT_EQ(life.voices(), 1);
  EXPECT_NEAR(measure::frequency(steady(life.left), kRate), measure::hertzOfNote(69.5), 0.01);
}

using Tunings = ControlTest;

TEST_F(Tunings, ABadOneIsRefusedAndNoArgumentResets) {
  write("state/tunings/Fifths.SCL", "Fifths\r\n1\r\n3/2\r\n");
  write("state/tunings/bad.scl", "Bad\n2\n3/2\nhalf\n");
  say("/tuning/load fifths");
  EXPECT_HAS(say("/tuning/load bad.scl"), "bad.scl:4: ");
  EXPECT_EQ(say("/tuning/name"), "/tuning/name Fifths");
  const std::string tune = "0 /tuning/load Fifths\n0 /preset/load init\n";
  const std::string note = "0 /note/play 61 100 0.5";
  EXPECT_NEAR(pitchOf(render(tune + note)), 261.626 * 1.5, 0.01);
  EXPECT_NEAR(pitchOf(render(tune + "0 /tuning/load 1\n" + note)), measure::hertzOfNote(61), 0.01);
}

TEST_F(Tunings, AreListedWithTheirExtensions) {
  for (const char* file : {"state/tunings/b.scl", "state/tunings/notes.txt",
                           "factory/tunings/b.scl", "factory/tunings/a.KBM"}) {
    write(file, "");
  }
  EXPECT_EQ(say("/tuning/list"), "/tuning/list a.KBM b.scl");
}

TEST_F(Tunings, PublicFilesGiveTheirPitches) {
  const std::filesystem::path data = DESCANT_SOURCE_DIR "/../shared/data";
  if (!exists(data / "tunings")) GTEST_SKIP() << "the public test files are absent";
  const auto pitchWith = [&](const char* files, double note) {
    return pitchOf(
        test::render(fmt::format("0 /tuning/load {}\n0 /note/play {} 99 0.5", files, note),
                     {.factoryFolder = data}));
  };
  EXPECT_NEAR(pitchWith("31edo", 60), 261.626, 0.01);
  EXPECT_NEAR(pitchWith("31edo", 78), 261.626 * std::exp2(18.0 / 31), 0.01);
  EXPECT_NEAR(pitchWith("carlos-alpha.scl", 64.5), 261.626 * std::exp2(4.5 * 78 / 1200), 0.01);
  EXPECT_NEAR(pitchWith("12-intune-dosle", 69), 440, 0.01);
  EXPECT_NEAR(pitchWith("31edo mapping-whitekeys-a440", 69), 440, 0.01);
  EXPECT_NEAR(pitchWith("31edo mapping-whitekeys-a440", 71), 440 * std::exp2(1.0 / 31), 0.01);
}

}  // namespace
}  // namespace descant::test
