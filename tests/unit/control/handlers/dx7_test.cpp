// DX7 banks as files, and a DX7's SysEx.
#include <fmt/format.h>

#include "support/dx7_examples.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class Dx7Banks : public ControlTest {
 protected:
  Dx7Banks() { write("state/dx7/mine.syx", bankDump()); }

  std::string midi(const std::string& bytes) {
    controller.receive({{"/midi", {OscBlob(bytes.begin(), bytes.end())}}}, kAtOnce, client);
    return say("/tempo 120");
  }
};

TEST_F(Dx7Banks, AVoiceIsLoadedByItsNumberOrItsName) {
  EXPECT_EQ(say("/preset/load mine/11"), "");
  EXPECT_EQ(say("/generator"), "/generator dx7");
  EXPECT_EQ(say("/dx7/algorithm"), "/dx7/algorithm 11");
  EXPECT_EQ(say("/preset/load \"MINE.syx/voice 7\""), "");
  EXPECT_EQ(say("/preset/name"), "/preset/name \"mine/VOICE 7\"");
  EXPECT_HAS(say("/preset/load mine/33"), "has the voices 1 to 32, and no '33'");
  EXPECT_HAS(say("/preset/load mina/1"), "unknown DX7 bank 'mina'; did you mean 'mine'?");
  EXPECT_EQ(say("/dx7/algorithm"), "/dx7/algorithm 7");
}

TEST_F(Dx7Banks, EveryPackedFieldReachesItsParameter) {
  std::string voice = packedVoice(1);
  voice.replace(0, 17, "\1\2\3\4\5\6\7\10\11\12\13\x09\x5C\x16\x0E\x13\x10");
  voice.replace(102, 16, "\21\22\23\24\25\26\27\30\x19\x0D\33\34\35\36\x69\x0C");
  write("state/dx7/one.DX7", voice);
  say("/preset/load one/1");
  for (const char* wanted :
       {"op/6/env/rate/1 1",   "op/6/env/level/4 8", "op/6/break_point 9", "op/6/left_depth 10",
        "op/6/right_depth 11", "op/6/left_curve 1",  "op/6/right_curve 2", "op/6/rate_scaling 4",
        "op/6/detune 4",       "op/6/amp_mod 2",     "op/6/velocity 5",    "op/6/level 14",
        "op/6/fixed 1",        "op/6/coarse 9",      "op/6/fine 16",       "pitch/rate/1 17",
        "pitch/level/4 24",    "algorithm 26",       "feedback 5",         "sync 1",
        "lfo/speed 27",        "lfo/delay 28",       "lfo/pitch_depth 29", "lfo/amp_depth 30",
        "lfo/sync 1",          "lfo/wave 4",         "pitch_mod 6",        "transpose -12"}) {
    const OscMessage message = parseMessage(std::string("/dx7/") + wanted);
    EXPECT_EQ(toNumber(parseMessage(say(message.address)).arguments.at(0)),
              toNumber(message.arguments[0]))
        << wanted;
  }
}

TEST_F(Dx7Banks, UntidyFilesLoad) {
  const std::string bank = bankDump(), data = bank.substr(6, 4096);
  std::string odd = bank;
  odd.replace(2, 4, "\x0B\x09\x10\x01").pop_back();
  for (const std::string& bytes :
       {data, odd, "\xF0\x41\x10\xF7" + bank + std::string(99, '\0'), std::string("junk") + bank}) {
    write("state/dx7/untidy.SYX", bytes);
    EXPECT_EQ(say("/preset/load untidy/32"), "");
    EXPECT_EQ(say("/dx7/algorithm"), "/dx7/algorithm 32");
    say("/preset/load init");
  }

  std::string damaged = bank;
  damaged.replace(6 + 118, 10, " \\~\x7F\1\xC1/   ");
  damaged[6 + 14] = '\xFF';
  write("state/dx7/untidy.SYX", bank.substr(0, 2000) + damaged + bank);
  const std::string said = say("/preset/load \"untidy/Y>< A/\"");
  EXPECT_HAS(said, "untidy.SYX: a dump is cut short");
  EXPECT_HAS(said, "untidy.SYX: a dump has a wrong checksum");
  EXPECT_EQ(say("/dx7/op/6/level"), "/dx7/op/6/level 99");
  say("/preset/load untidy/64");
  EXPECT_EQ(say("/dx7/algorithm"), "/dx7/algorithm 32");
}

TEST_F(Dx7Banks, WhatIsNoBankIsNamedWithWhatItSeemsToBe) {
  for (const auto& [bytes, kind] : std::vector<std::pair<std::string, std::string>>{
           {"", "it is empty"},
           {"PK\3\4", "zip"},
           {"<html>", "text"},
           {"\xF0\x41\x10\x42\xF7", "another maker, 41"},
           {"\xF0\x43\x01\x04\x20\xF7", "four operators"},
           {bankDump().substr(0, 4000), "cut short"},
           {bankDump().substr(0, 2000) + "\xF7\xF0\x41" + std::string(3000, '\1'), "cut short"},
           {std::string(5 << 20, 'x'), "limit"}}) {
    write("state/dx7/bad.syx", bytes);
    const std::string said = say("/preset/load bad/1");
    EXPECT_HAS(said, "bad.syx");
    EXPECT_HAS(said, kind);
  }
  EXPECT_EQ(say("/generator"), "/generator operators");
  const std::string listed = say("/dx7/list");
  EXPECT_HAS(listed, "/dx7/list mine\n");
  EXPECT_HAS(listed, "bad.syx");
}

TEST_F(Dx7Banks, OnlyTheirOwnListHasThem) {
  EXPECT_EQ(parseMessage(say("/dx7/list mine")).arguments.at(31), OscValue("VOICE 32"));
  EXPECT_EQ(say("/preset/list"), "/preset/list init");
}

TEST_F(Dx7Banks, AVoicePlaysWhereverAPresetDoes) {
  writePreset("kit", "kit.40 = { preset = 'mine/1', pitch = 9 }");
  write("state/bank.toml", "format = 1\nprograms.5 = 'mine/VOICE 1'");
  for (const char* score :
       {"0 /preset/load kit\n0 /note/play 40 100 1", "0 /note/play 69 100 1 preset mine/1",
        "0 /dirt/play s mine/1 n 9", "0 /midi 192 5\n0 /note/play 69 100 1"}) {
    EXPECT_NEAR(pitchOf(render(score)), 880, 0.01) << score;
  }
}

TEST_F(Dx7Banks, ProgramChangesWalkABank) {
  write("state/dx7/another.syx", bankDump());
  write("state/bank.toml", "format = 1\nbanks.1.32-63 = 'mine/'");
  say("/midi 176 32 1 192 40");
  EXPECT_EQ(say("/preset/name"), "/preset/name mine/9");
  say("/midi 176 0 70 32 0 192 2");
  EXPECT_EQ(say("/preset/name"), "/preset/name another/3");
  EXPECT_HAS(say("/midi 192 32"), "voices 1 to 32");
}

TEST_F(Dx7Banks, ASavedVoiceNeedsItsBankNoMore) {
  const std::string note = "0 /macro/1 0.5\n0 /note/play 60 90 0.1";
  const Rendering first = render("0 /preset/load mine/5\n0 /preset/save kept\n" + note);
  std::filesystem::remove(root / "state/dx7/mine.syx");
  EXPECT_EQ(measure::largestDifference(render("0 /preset/load kept\n" + note).left, first.left), 0);
  EXPECT_HAS(read("state/presets/kept.toml"), "format = 2");
}

TEST_F(Dx7Banks, APartKeepsItsControllersFromVoiceToVoice) {
  say("/dx7/breath/range 40");
  say("/preset/load mine/2");
  EXPECT_EQ(say("/dx7/breath/range"), "/dx7/breath/range 40");
  say("/preset/load init");
  EXPECT_EQ(say("/dx7/breath/range"), "/dx7/breath/range 99");
}

TEST_F(Dx7Banks, AnExportedVoiceComesBackAsAFileAndAsSysex) {
  EXPECT_HAS(say("/dx7/export out"), "does not play a DX7 voice");
  say("/preset/load mine/9");
  say("/dx7/op/3/detune -4.2");
  EXPECT_HAS(say("/dx7/export mine"), "is a bank of 32 voices");
  EXPECT_EQ(say("/dx7/export out"), "");
  const std::string dump = read("state/dx7/out.syx");
  ASSERT_EQ(dump.size(), 163);
  EXPECT_EQ(dump[6 + 3 * 21 + 20], 3);

  say("/dx7/op/3/detune -4");
  EXPECT_EQ(say("/part/2/preset/load \"out/VOICE 9\""), "");
  EXPECT_EQ(midi(std::string(dump).replace(2, 1, "\2")), "");
  const auto& parts = controller.model().parts;
  EXPECT_EQ(parts[1].sound.values, parts[0].sound.values);
  EXPECT_EQ(parts[2].sound.values, parts[0].sound.values);
  EXPECT_EQ(parts[2].presetName, "VOICE 9");
}

TEST_F(Dx7Banks, SysexMayComeInPiecesAndEditsTheVoice) {
  const std::string bank = bankDump();
  for (std::size_t at = 0; at < bank.size(); at += 256)
    EXPECT_EQ(midi(bank.substr(at, 256) + "\xF8"), "");
  EXPECT_EQ(say("/preset/name"), "/preset/name \"VOICE 1\"");
  say("/midi 240 67 16 1 6 21 247 240 67 16 0 18 5 247 240 67 16 1 27 47 247 240 67 16 1 17 88 "
      "247");
  EXPECT_EQ(say("/dx7/algorithm"), "/dx7/algorithm 22");
  EXPECT_EQ(say("/dx7/op/6/coarse"), "/dx7/op/6/coarse 5");
  EXPECT_EQ(say("/dx7/op/[12]/on"), "/dx7/op/1/on 1\n/dx7/op/2/on 0");
  EXPECT_EQ(controller.model().parts[0].sound.description, "XOICE 1");
  EXPECT_EQ(say("/part/2/generator"), "/part/2/generator operators");
}

TEST_F(Dx7Banks, BrokenSysexIsDroppedWithOneWarningAndCostsNoNote) {
  EXPECT_HAS(midi("\xF0" + std::string(20000, '\1') + "\x90\x3C\x64"), "over the limit of 16 KiB");
  EXPECT_HAS(midi(bankDump().substr(0, 100) + "\x90\x3E\x64"), "cut short");
  EXPECT_EQ(midi("\xF0\x43\x90\x40\x64"), "");
  play(0.01);
  EXPECT_EQ(voices(), 3);
  EXPECT_EQ(say("/generator"), "/generator operators");
}

TEST_F(Dx7Banks, AMidiFileMayHoldADumpInPacketsOrEscapedOrWithoutItsEnd) {
  using namespace std::string_literals;
  const std::string bank = bankDump();
  const auto trackOf = [](const std::string& events) {
    return "MTrk\0\0"s + static_cast<char>(events.size() >> 8) + static_cast<char>(events.size()) +
           events;
  };
  const std::string head = "MThd\0\0\0\6\0\1\0\2\0\x60"s + trackOf("\1\xB0\x0B\x7F"s);
  for (const std::string& dump :
       {"\0\xF0\xA0\0"s + bank.substr(1, 4096) + "\2\xF7\7"s + bank.substr(4097),
        "\2\xF7\xA0\x08"s + bank, "\2\xF0\xA0\x06"s + bank.substr(1, 4102)}) {
    const std::string track = trackOf(std::string(dump).append("\0\x90\x45\x64\x60\x45\0"s));
    EXPECT_NEAR(pitchOf(render(std::string(head).append(track))), 880, 0.01);
  }
}

TEST_F(Dx7Banks, TidalsReleaseLengthensAVoice) {
  const Rendering out = render("0 /dirt/play s mine/1 sustain 0.1 release 2");
  EXPECT_GT(measure::peak(measure::between(out.left, 1, 1.1, kRate)),
            0.1 * measure::peak(out.left));
}

}  // namespace
}  // namespace descant::test
