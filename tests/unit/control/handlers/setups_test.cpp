#include "control/files/state/state_file.h"
#include "control/files/state/state_keeper.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class Setups : public ControlTest {
 protected:
  void writeSetup(const std::string& name, const std::string& body) const {
    write("state/setups/" + name + ".toml", "format = 2\n" + body);
  }
  std::string state() const { return writeStateFile(controller.model()); }
};

TEST_F(Setups, HoldAllThatTheSavedStateDoes) {
  write("state/tunings/fifths.scl", "Fifths\n1\n3/2\n");
  for (const Parameter& parameter : parameters().subspan(kSoundParams)) {
    say(fmt::format("/norm{} {}", fullAddress(2, parameter),
                    parameter.toNormal(parameter.initial) > 0.5 ? 0.3 : 0.8));
  }
  post({"/wave/series soft saw 5", "/part/3/op/d/wave soft", "/tuning/load fifths",
        "/midi/map mixer/level 20", "/midi/map bus/1/level 21", "/setup/save gig"});
  ASSERT_EQ(client->take(), "");
  EXPECT_EQ(say("/setup/name"), "/setup/name gig");
  EXPECT_EQ(say("/setup/list"), "/setup/list gig");

  Rig other(Scratch::folders);
  other.post({"/part/*/mixer/mute 1", "/part/5/tuning/load fifths", "/part/5/midi/map pan 1",
              "/op/a/ratio 9", "/bus/4/level 0", "/setup/load GIG"});
  EXPECT_EQ(other.client->take(), "");
  EXPECT_EQ(writeStateFile(other.controller.model()), state());
  for (const Parameter& parameter : parameters().subspan(kSoundParams)) {
    EXPECT_NE(other.controller.model().number(2, parameter.id), Model().number(2, parameter.id))
        << parameter.address;
  }
}

TEST_F(Setups, LoadOnOneFrameAndLetRingingNotesFinish) {
  writePreset("octave", "op.d.ratio = 2\nenv.1.attack = 0\nop.d.phase = 0.25");
  writeSetup("next",
             "part.16 = { preset = 'octave', midi.channel = 1, mixer.level = 0.5 "
             "}\npart.1.midi.key_high = 60");
  say("/midi 144 57 127");
  post({"/setup/load next", "/midi 144 69 127"}, 9001);
  playUntil(9001 + 14400);
  const measure::Signal after = std::span(left).subspan(9001 + 2400, 9600);
  const double full = 0.25 * std::sqrt(0.5);
  EXPECT_NEAR(measure::amplitudeAt(after, 220, kRate), full, 1e-3);
  EXPECT_NEAR(measure::amplitudeAt(after, 880, kRate), full / 2, 1e-3);
  EXPECT_LT(measure::amplitudeAt(after, 440, kRate), 1e-4);
  EXPECT_LT(std::abs(left[9000] - left[8999]), 0.01);
  EXPECT_GT(std::abs(left[9001] - left[9000]), 0.08);
  post({"/midi 128 57 0 69 0"});
  play(0.1);
  EXPECT_EQ(voices(), 0);
}

TEST_F(Setups, AKeyThatIsDownDoesNotHangWhenItsPartChangesChannel) {
  writeSetup("moved", "part.1.midi.channel = 5");
  post({"/midi 176 64 127 144 60 100", "/setup/load moved"});
  play(0.2);
  EXPECT_EQ(voices(), 0);
}

TEST_F(Setups, LeaveTheTempoTheMasterAndOtherWavesAloneUnlessTheyNameThem) {
  writeSetup("plain", "tempo = 80");
  post({"/master/gain 0.2", "/wave/series mine saw 3", "/setup/load plain"});
  EXPECT_EQ(say("/{tempo,none}"), "/tempo 80");
  EXPECT_EQ(say("/master/gain"), "/master/gain 0.2");
  EXPECT_HAS(say("/wave/list"), "mine");
}

TEST_F(Setups, ADamagedOrNewerOneIsRefusedByLineAndChangesNothing) {
  say("/mixer/level 0.3");
  const std::string before = state();
  const std::pair<const char*, const char*> cases[] = {
      {"format = 3\n", "bad.toml:1: format 3 is newer"},
      {"format = 2\ntempo = 80\n[part.1\n", "bad.toml:3:"},
      {"format = 2\ntempo = 80\n[part.1]\nmixer.level = 'loud'\n", "bad.toml:4:"},
      {"format = 2\n[part.17]\n", "bad.toml:2:"},
      {"format = 2\n[part.1.sound]\nfilter.1.type = 'wide'\n", "bad.toml:3:"},
      {"format = 2\n[part.1]\nmixer.pan = 1\n'mixer/pan' = 0\n", "given twice"},
      {"", "bad.toml:1:"}};
  for (const auto& [text, cause] : cases) {
    write("state/setups/bad.toml", text);
    const std::string answer = say("/setup/load bad");
    EXPECT_HAS(answer, "/error /setup/load");
    EXPECT_HAS(answer, cause);
    EXPECT_EQ(state(), before) << text;
  }
  EXPECT_HAS(say("/setup/load bda"), "did you mean 'bad'");
  EXPECT_HAS(say("/setup/save ../x"), "has a slash");
}

TEST_F(Setups, WhatIsMissingIsLeftOutAndNamed) {
  writeSetup(
      "thin",
      "[part.1.sound]\nop.d = { wave = 'lost', ratio = 3 }\n[part.2]\npreset = 'gone'\n"
      "mixer = { level = 9, levle = 1 }\n[part.3.sound]\nkit = { 36 = 'gone', 38 = 'init' }");
  const std::string answer = say("/setup/load thin");
  EXPECT_EQ(answer.find("/error"), std::string::npos);
  for (const char* piece :
       {"thin.toml:3: unknown wave 'lost'", "thin.toml:5: unknown preset 'gone'",
        "thin.toml:8: unknown preset 'gone'", "is clamped", "did you mean 'mixer/level'"}) {
    EXPECT_HAS(answer, piece);
  }
  EXPECT_EQ(say("/op/d/{wave,ratio}"), "/op/d/wave sine\n/op/d/ratio 3");
  EXPECT_EQ(say("/part/2/mixer/level"), "/part/2/mixer/level 4");
  EXPECT_EQ(controller.model().parts[2].sound.kit.size(), 1);
}

TEST_F(Setups, AreRemovedOnlyFromTheStateFolderAndCanBeHadBack) {
  write("factory/setups/ours.toml", "format = 2");
  say("/setup/save mine");
  EXPECT_HAS(say("/setup/remove ours"), "factory set-up");
  EXPECT_EQ(say("/setup/remove mine"), "");
  EXPECT_EQ(controller.model().setupNames, Lines{"ours"});
  EXPECT_HAS(read("state/bin/1/setups/mine.toml"), "format = 2");
  EXPECT_HAS(say("/setup/remove mine"), "unknown set-up");
}

TEST_F(Setups, ProgramChangesOnTheSetListsChannelChooseThem) {
  writePreset("other", "");
  write("state/bank.toml", "format = 1\nprograms.0-127 = 'other'");
  writeSetup("one", "tempo = 81");
  writeSetup("two", "tempo = 82\npart.2.midi = { channel = 1, programs = false }");
  InlineWorker direct;
  Controller live({.folders = Scratch::folders, .setList = {15, {"one", "two", "gone"}}}, direct);
  const auto program = [&](int channel, int number) {
    live.receive({{"/midi", {0xC0 + channel, number}}}, kAtOnce, client);
    return client->take();
  };
  EXPECT_EQ(program(15, 0), "");
  EXPECT_EQ(live.model().number(0, param::server<"tempo">()), 81);
  EXPECT_EQ(program(15, 1), "");
  EXPECT_HAS(program(15, 2), "unknown set-up 'gone'");
  EXPECT_HAS(program(15, 3), "past the set list");
  EXPECT_EQ(live.model().setupName, "two");
  EXPECT_EQ(live.model().parts[15].presetName, "init");
  EXPECT_EQ(program(0, 9), "");
  EXPECT_EQ(live.model().parts[0].presetName, "other");
  EXPECT_EQ(live.model().parts[1].presetName, "init") << "it ignores program changes";
}

TEST(FactorySetups, LoadCleanlyAndPlay) {
  const Folders folders{"/dev/null/state", kFactoryFolder};
  EXPECT_EQ(folders.list(kSetupFiles),
            (Lines{"general_midi", "layered_pad", "live_coding", "split"}));
  for (const std::string& name : folders.list(kSetupFiles)) {
    const Rendering out = render(
        "0 /setup/load " + name + "\n0 /midi 144 36 100 48 100 64 100 67 100", {.duration = 1});
    EXPECT_TRUE(out.replies.empty()) << name;
    EXPECT_GT(measure::peak(out.left), 0.05) << name;
    EXPECT_LT(measure::peak(out.left), 0.89) << name << " leans on the limiter";
  }
}

// Each line comes back, but for the format and the defaults that format 1 spelt out.
TEST(StateFormats, WhatAReleaseWroteOpensWhole) {
  for (const char* sample : {"state_written_by_0.1.0.toml", "state_format_2.toml"}) {
    const Scratch scratch;
    const std::string old = readFile(kSamples / sample, 1 << 20);
    scratch.write("state/state.toml", old);
    Rig rig({scratch.folders.state, kFactoryFolder});
    StateKeeper keeper(rig.controller, rig.worker,
                       [](const std::string& line) { ADD_FAILURE() << line; });
    ASSERT_TRUE(keeper.restore());
    const std::string now = writeStateFile(rig.controller.model());
    EXPECT_TRUE(now.starts_with("format = 2\n"));
    std::size_t at = 0;
    for (std::string_view rest = old; !rest.empty();) {
      const std::string line(takeLine(rest));
      if (line.empty() || line.starts_with("format") ||
          (line.starts_with("\"midi/") && now.find(line, at) > now.find("\n[", at)))
        continue;
      at = now.find(line + "\n", at);
      ASSERT_NE(at, std::string::npos) << sample << ": " << line;
    }
    EXPECT_EQ(rig.say("/part/[1-3]/midi/{channel,key_low,key_high}"),
              "/part/1/midi/channel 1\n/part/1/midi/key_low 60\n/part/1/midi/key_high 127\n"
              "/part/2/midi/channel 1\n/part/2/midi/key_low 0\n/part/2/midi/key_high 59\n"
              "/part/3/midi/channel 3\n/part/3/midi/key_low 0\n/part/3/midi/key_high 127");
    EXPECT_EQ(rig.say("/bus/1/fx/1/type"), "/bus/1/fx/1/type reverb");
  }
}

}  // namespace
}  // namespace descant::test
