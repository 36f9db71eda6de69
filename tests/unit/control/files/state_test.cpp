#include "control/files/state/state_file.h"
#include "control/files/state/state_keeper.h"
#include "unit/control/rig.h"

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
  const Folders copy{root / "copy", folders.factory};
  std::filesystem::copy(folders.state, copy.state, std::filesystem::copy_options::recursive);
  std::filesystem::remove_all(copy.state / "tunings");

  Life second(copy);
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
  EXPECT_FALSE(has("state/state.toml"));
  for (int n = 0; n < 3; ++n) {
    EXPECT_FALSE(has("state/state.toml"));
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
  const Lines damaged{"format = 1\n[part.1\n", "format = 7", std::string(9, '\0')};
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

// The state with `bad` in place of `good` must restore as it does with `rest` there.
struct Damage {
  std::string good;
  std::string bad;
  std::string rest;
  std::string cause;
};

std::string stateWithEveryKindOfEntry() {
  std::string notes;
  for (int key = 0; key < 128; ++key) notes += fmt::format("{}.5, ", key);
  return R"(format = 1
tempo = 90
[wave.shared]
window = "cosine"
partials = [
  [1, 0.5],
  [2, 0.25],
]
[wave.spare]
series = "saw"
[part.1]
preset = "mine"
"midi/key_low" = 48
controllers = [
  [20, "pan"],
  [21, "gain"],
  [22, "tempo"],
]
[part.1.tuning]
files = ["quarter"]
notes = [)" +
         notes + R"(]
[part.1.sound]
gain = 0.25
op.a.wave = "saw"
op.d.wave = "shared"
[part.1.sound.op.b]
ratio = 3
[part.1.sound.op.c]
level = 0.125
[part.1.sound.dock.pan]
mode = "sum"
key = 0.5
velocity = 0.25
wheel = { depth = 1, mode = "scale", slaves = ["key", "velocity"] }
[part.2.sound.kit]
36 = { preset = "init", pitch = 2, choke = 1 }
38 = "init"
[part.3.sound]
gain = 0.75
)";
}

TEST_F(SavedStateTest, ABadEntryCostsOnlyItselfAndIsNamed) {
  const std::vector<Damage> damages{
      {R"([21, "gain"],)", R"([21, "gian"],)", "", ":16: unknown parameter 'gian'"},
      {R"([21, "gain"],)", R"([200, "gain"],)", "", "a controller is from 0 to 119"},
      {R"([21, "gain"],)", R"([21, "op/a/wave"],)", "", "not a number"},
      {R"([21, "gain"],)", "21,", "", "a mapping is"},
      {"tempo = 90", "tempo = 'fast'", "", "fast"},
      {R"("midi/key_low" = 48)", R"("midi/key_low" = [])", "", "single value"},
      {R"(preset = "mine")", "preset = []", "", "single value"},
      {R"(series = "saw")", "series = 'saw'\n[wave.other]\ncount = 3", "series = 'saw'", "either"},
      {R"(window = "cosine")", "window = 'bay'", "", "bay"},
      {"[2, 0.25],", "[2],", "", "a partial is"},
      {" 60.5,", " 'high',", " 60,", "high"},
      {R"(["quarter"])", "{}", "[]", "must be a list"},
      {"gain = 0.25", "gain = 'loud'", "", "loud"},
      {R"(op.a.wave = "saw")", "op.a.wave = 'gone'", "", "unknown wave 'gone'"},
      {R"(mode = "sum")", "mode = 'product'", "", "product"},
      {"key = 0.5", "key = 0.5\nbend = 'far'", "key = 0.5", "far"},
      {R"(mode = "scale",)", "mode = 'x',", "", "mode is one of"},
      {R"("key", )", "'kye', ", "", "unknown source 'kye'"},
      {R"(38 = "init")", "38 = 'gone'", "", "unknown preset 'gone'"},
      {"pitch = 2,", "pitch = 'up',", "", "up"},
      {"choke = 1", "choke = -1", "choke = 0", "choke"},
      {"[part.3.sound]", "[part.99]\n[part.3.sound]", "[part.3.sound]", "a part is from 1 to 16"},
      {"[part.3.sound]", "[part.3]\ntuning.notes = []\n[part.3.sound]", "[part.3.sound]", "128"},
      // These are not even TOML.
      {"gain = 0.25", "gain = 0,25", "", ":23: "},
      {"gain = 0.25", "gain 0.25", "", ":23: "},
      {"gain = 0.25", "gain = 0.25\ngain = 1", "gain = 0.25", ":24: "},
      {R"([21, "gain"],)", "[21, gain],", "", ":16: "},
      {R"([21, "gain"],)", R"([21, "gain")", "", ":17: "},
      {R"(["quarter"])", "['quarter']\nmore = [1, 2", "['quarter']", ":21: "},
      {"[part.1.sound.op.c]\nlevel = 0.125", "[part.1.sound.op.c\nlevel = 0.125", "", "header"},
      {"[part.1.sound.op.c]\nlevel = 0.125", "part.1.sound.op.c]\nlevel = 0.125", "", "header"},
      {"gain = 0.75\n", "gain = 0.75\npan = ", "gain = 0.75", ":40: "},
  };
  for (const Damage& damage : damages) {
    SCOPED_TRACE(damage.bad);
    std::filesystem::remove_all(folders.state);
    std::string log;
    std::string text;
    const auto restoreWith = [&](const std::string& entry) {
      text = stateWithEveryKindOfEntry();
      write("state/state.toml", text.replace(text.find(damage.good), damage.good.size(), entry));
      const Life life(folders);
      EXPECT_TRUE(life.wasRestored);
      log = life.log;
      return writeStateFile(life.controller.model());
    };
    const std::string expected = restoreWith(damage.rest);
    EXPECT_EQ(log, "");
    EXPECT_EQ(restoreWith(damage.bad), expected);
    EXPECT_HAS(log, damage.cause);
    EXPECT_HAS(log, "all but 1 entry is restored");
    EXPECT_EQ(read("state/state.toml.damaged-1"), text);
  }
}

TEST_F(SavedStateTest, ASecondDaemonSaysSoAndNeverSavesOverTheFirst) {
  auto first = std::make_unique<Life>(folders);
  std::filesystem::create_directory_symlink(folders.state, root / "link");
  Life second({root / "link", folders.factory});
  EXPECT_EQ(first->log, "");
  EXPECT_HAS(second.log, "another Descant keeps its state in");
  first->say("/tempo 91");
  first->keeper.saveNow();
  first.reset();

  second.say("/tempo 92");
  const auto now = StateKeeper::Clock::now();
  for (const auto time : {now, now + 5s}) second.keeper.tick(time);
  second.worker.work();
  second.keeper.saveNow();
  EXPECT_EQ(second.say("/preset/save mine"), "");
  Life again(folders);
  EXPECT_EQ(again.log, "");
  EXPECT_EQ(again.say("/tempo"), "/tempo 91");
  EXPECT_EQ(again.say("/preset/load mine"), "");
}

TEST_F(SavedStateTest, ASecondDaemonReadsTheFileButNeverMovesIt) {
  const Life first(folders);
  write("state/state.toml", "format = 1\ntempo = 91\npart.99 = 1");
  EXPECT_EQ(Life(folders).say("/tempo"), "/tempo 91");
  write("state/state.toml", "format = 7");
  EXPECT_HAS(Life(folders).log, "format 7");
  EXPECT_EQ(read("state/state.toml"), "format = 7");
  EXPECT_FALSE(has("state/state.toml.damaged-1"));
}

TEST_F(SavedStateTest, AFolderThatIsMadeAnewGoesToWhoeverLocksItFirst) {
  Life first(folders);
  std::filesystem::remove_all(folders.state);
  Life second(folders);
  second.say("/tempo 92");
  second.keeper.saveNow();
  first.say("/tempo 91");
  first.keeper.saveNow();
  EXPECT_HAS(first.log, "another Descant");
  EXPECT_HAS(read("state/state.toml"), "tempo = 92");
}

TEST_F(SavedStateTest, ItsNamesMayBeInAnotherLetterCase) {
  writePreset("Flöte", "op.d.wave = 'ÜBER'\nwave.'über'.series = 'Saw'");
  write("state/state.toml",
        "format = 1\nwave.Soft.series = 'saw'\n[part.1]\ncontrollers = [[20, 'PAN']]\n"
        "sound.op.d.wave = 'SOFT'\nsound.kit.36 = 'FLÖTE'");
  Life life(folders);
  EXPECT_EQ(life.log, "");
  EXPECT_EQ(life.say("/op/d/wave"), "/op/d/wave Soft");
  EXPECT_EQ(life.say("/midi/map"), "/midi/map pan 20");
  EXPECT_EQ(life.say("/preset/load flÖte"), "");
  EXPECT_EQ(life.say("/op/d/wave"), "/op/d/wave über");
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
