#include "protocol/score/score.h"

#include "protocol/byte_reader.h"
#include "protocol/osc/arguments.h"
#include "protocol/osc/osc_codec.h"
#include "unit/protocol/checks.h"

namespace descant {
namespace {

using namespace std::string_literals;

std::string listing(const std::string& content) {
  const Score score(content, "f");
  std::string text;
  for (std::size_t i = 0; i < score.size(); ++i) {
    text += fmt::format("{:g} {}; ", score.seconds(i), describe(score.message(i)));
  }
  return text + fmt::format("end {:g}", score.length());
}

std::string sized(std::string_view bytes) {
  std::string result;
  appendBigEndian(result, static_cast<std::uint32_t>(bytes.size()));
  return result.append(bytes);
}

std::string midiFile(char type, const std::vector<std::string>& tracks,
                     const std::string& division = "\0\x60"s) {
  std::string file = "MThd" + sized("\0"s + type + "\0\1"s + division);
  for (const std::string& track : tracks) file += "MTrk" + sized(track + "\0\xFF\x2F\0"s);
  return file;
}

TEST(Score, TextIsSortedWithTiesInOrder) {
  const std::string text = "# title\r\n1 /b \"x y\"\r\n\r\n.5\t/a 1 # one\r\n1 /c";
  EXPECT_EQ(listing(text), "0.5 /a 1; 1 /b \"x y\"; 1 /c; end 1");
  EXPECT_EQ(listing(widened(text, 2, false)), listing(text));
  EXPECT_EQ(Score(text, "f").where(0), "f:4");
  EXPECT_EQ(listing(""), "end 0");
}

TEST(Score, BadLinesAreNamed) {
  EXPECT_REFUSED(listing("0 /a\n0,5 /a"), "f:2: expected a time in seconds: \"0,5\"");
  EXPECT_REFUSED(listing("/a 1"), "f:1: the line must start with a time");
  EXPECT_REFUSED(listing("-1 /a"), "f:1: the time -1");
  EXPECT_REFUSED(listing("1e300 /a"), "f:1: the time");
  EXPECT_REFUSED(listing("\n1"), "f:2: an address is missing");
  EXPECT_REFUSED(Score("some words", "song.MID"), "song.MID:1: not a MIDI file");
}

TEST(Score, OscdumpOutputStartsAtItsEarliestMessage) {
  EXPECT_EQ(listing("ffffffff.80000000 /a ihfdsScmTFNI 1 2 0.500000 0.250000 \"a \"b c\" 'sym 'x' "
                    "MIDI [0x00 0x90 0x3c 0x64] #T #F Nil Infinitum\n"
                    "00000000.00000000 /b \n"
                    "ffffffff.00000000 /c bb [3b 00 0x80 0x3] [32 byte blob]\n"),
            "0 /c \"blob of 3 bytes\" \"blob of 0 bytes\"; "
            "0.5 /a 1 2 0.5 0.25 \"a \\\"b c\" sym x 144 60 100 1 0 nil nil; 1 /b; end 1");
  EXPECT_REFUSED(listing("e0000000.00000000 /a ii 1"), "f:1: there are fewer arguments");
  EXPECT_REFUSED(listing("e0000000.00000000 /a\n2 /a"), "f:2: \"2\" is not a timetag");
}

TEST(Score, SuperColliderBundlesLoseTheirFillers) {
  const auto bundle = [](Timetag time, const OscMessage& message) {
    return sized(asText(encodeBundle({time, {message}})));
  };
  const std::string file = bundle(0, {"/g_new", {1, 0, 0}}) + bundle(3ULL << 31, {"/a", {60}}) +
                           bundle(4ULL << 32, {"/c_set", {0, 0}});
  EXPECT_EQ(listing(file), "1.5 /a 60; end 4");
  EXPECT_REFUSED(listing(file.substr(0, 60)), "f:byte 52: cut short");
}

TEST(MidiFile, ATempoInOneTrackTimesAllOfThem) {
  EXPECT_EQ(
      listing(midiFile(1, {"\x60\xFF\x51\3\x0F\x42\x40"s, "\x81\x40\x90\x3C\x40\x30\x3C\0"s})),
      "0.5 /tempo 60; 1.5 /midi 144 60 64; 2 /midi 144 60 0; end 2");
}

TEST(MidiFile, TypeTwoPlaysItsTracksInTurn) {
  EXPECT_EQ(listing(midiFile(2, {"\x60\xC0\1", "\x60\xC1\2"})),
            "0.5 /midi 192 1; 1 /midi 193 2; end 1");
}

TEST(MidiFile, SmpteTimeIgnoresTheTempo) {
  EXPECT_EQ(listing(midiFile(0, {"\0\xFF\x51\3\x0F\x42\x40\x64\xC0\1"s}, "\xE7\x28")),
            "0 /tempo 60; 0.1 /midi 192 1; end 0.1");
}

TEST(MidiFile, ForgivesWhatPlayersForgive) {
  const std::string expected =
      "0 /midi 192 1; 0 /midi \"blob of 3 bytes\"; 0.5 /midi 192 2; end 0.5";
  const std::string file = midiFile(0, {"\0\xC0\1\0\xF0\2\x7E\xF7\0\xFF\1\1x\x60\2"s});
  EXPECT_EQ(listing(file), expected);
  EXPECT_EQ(listing(file + "\x1A\x1A trailing bytes"), expected);
  EXPECT_EQ(listing(file.substr(0, file.size() - 2)), expected);
  EXPECT_EQ(listing("RIFF....RMIDdata...." + file), expected);
  EXPECT_EQ(listing(std::string(file).insert(14, "Junk" + sized("MTrk"))), expected);
  std::string oversized = midiFile(1, {"\0\xC0\1"s, "\x60\xC0\2"});
  oversized[20] = 1;
  EXPECT_EQ(listing(oversized), "0 /midi 192 1; 0.5 /midi 192 2; end 0.5");
}

TEST(MidiFile, RefusesWhatCannotBePlayed) {
  EXPECT_REFUSED(listing("MThd"), "header is cut short");
  EXPECT_REFUSED(listing(midiFile(3, {""})), "type 3");
  EXPECT_REFUSED(listing(midiFile(0, {})), "no track");
  EXPECT_REFUSED(listing(midiFile(0, {""}, "\0\0"s)), "division is 0");
  EXPECT_REFUSED(listing(midiFile(0, {"\0\x3C\x40"s})), "f:byte 23: a data byte has no status");
}

TEST(MidiFile, PublicFilesHoldTheScaleThatTheyName) {
  if (!exists(publicData("midi"))) GTEST_SKIP() << "the public MIDI files are absent";
  for (const char* name : {"c-major-scale", "non-midi-track", "running-status-metaevent"}) {
    const Score score = readScore(publicData(fmt::format("midi/test-{}.mid", name)));
    std::string notes;
    for (std::size_t i = 0; i < score.size(); ++i) {
      const OscMidi midi = std::get<OscMidi>(score.message(i).arguments[0]);
      if (midi[1] == 0x90 && midi[3] > 0) notes += fmt::format("{}@{} ", midi[2], score.seconds(i));
    }
    EXPECT_EQ(notes, "60@0 62@0.5 64@1 65@1.5 67@2 69@2.5 71@3 72@3.5 ") << name;
  }
  EXPECT_EQ(readScore(publicData("midi/test-empty.mid")).size(), 0U);
  EXPECT_EQ(readScore(publicData("midi/test-track-length.mid")).length(), 1.5);
  EXPECT_EQ(readScore(publicData("midi/test-2-tracks-type-2.mid")).length(), 9);
  EXPECT_REFUSED(readScore(publicData("midi/test-not-a-midi-file.mid")), "not a MIDI file");
}

}  // namespace
}  // namespace descant
