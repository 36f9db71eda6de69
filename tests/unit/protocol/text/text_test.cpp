#include "protocol/text/text.h"

#include "protocol/osc/arguments.h"
#include "protocol/score/score_line.h"
#include "unit/protocol/checks.h"

namespace descant {
namespace {

using namespace std::string_literals;

TEST(Text, EveryEncodingAndLineEndReadsAlike) {
  const std::string latin1 = "caf\xE9 1\r\nb\rc\n";
  const std::string expected = "café 1\nb\nc\n";
  EXPECT_EQ(decodeText("\uFEFFcafé 1\r\nb\r\uFEFFc\n\x1A", "f"), expected);
  EXPECT_EQ(decodeText(latin1, "f", StrayBytes::ReadAsLatin1), expected);
  for (const bool isBigEndian : {false, true}) {
    for (const std::size_t width : {2, 4}) {
      std::string mark = "\xFF\xFE\0\0"s.substr(0, width);
      if (isBigEndian) std::ranges::reverse(mark);
      EXPECT_EQ(decodeText(widened(latin1, width, isBigEndian), "f"), expected);
      EXPECT_EQ(decodeText(mark + widened(latin1, width, isBigEndian), "f"), expected);
    }
  }
  EXPECT_EQ(decodeText("\xFF\xFE\x3C\xD8\xB9\xDF", "f"), "\U0001F3B9");
}

TEST(Text, WhatIsNotTextIsRefusedWithItsLine) {
  EXPECT_REFUSED(decodeText("a\r\nb\xE9", "f"), "f:2: the byte 0xE9 is not UTF-8");
  EXPECT_REFUSED(decodeText("a long first line\nb\0"s, "f"), "f:2: not a text file");
  EXPECT_REFUSED(decodeText("\xFF\xFE\x3C\xD8", "f"), "damaged UTF-16");
}

TEST(Text, Utf8IsCheckedStrictly) {
  EXPECT_TRUE(isValidUtf8("aé音\U0001F3B9"));
  for (const char* bad : {"\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE9", "\x80"}) {
    EXPECT_FALSE(isValidUtf8(bad));
  }
}

TEST(Text, ReadFileNamesTheCause) {
  EXPECT_REFUSED(readFile("/no/such/file", 9), "/no/such/file: No such file");
  EXPECT_REFUSED(readFile(DESCANT_SOURCE_DIR, 9), "Is a directory");
  EXPECT_REFUSED(readFile(DESCANT_SOURCE_DIR "/LICENSE", 9), "limit of 9 bytes");
  EXPECT_REFUSED(readFile("/dev/zero", 1 << 20), "limit of 1 MiB");
}

TEST(Text, TrimsAndEscapes) {
  EXPECT_EQ(trim("\u00A0 à b\u200B\t\u00A0"), "à b");
  EXPECT_EQ(trim("à"), "à");  // its last byte is that of a no-break space
  EXPECT_EQ(printable("é\x1B[m\n\xFF"), "é\\x1b[m\\x0a\\xff");
  EXPECT_EQ(printable("ééé", 3), "éé...");
}

TEST(Text, NumbersAreWholeWordsAndFinite) {
  EXPECT_EQ(parseNumber(" -.5 "), -0.5);
  EXPECT_EQ(parseNumber("+2e3"), 2000);
  EXPECT_EQ(parseNumber("\u22123"), -3);
  for (const char* bad : {"", "-", "+-1", "1,5", "1 2", "0x10", "nan", "inf", "1e999", "1x"}) {
    EXPECT_EQ(parseNumber(bad), std::nullopt) << bad;
  }
}

TEST(Text, NearestFindsTyposOnly) {
  const std::vector<std::string> known = {"/gain", "/pan", "/filter/1/cutoff", "/filter/2/cutoff"};
  EXPECT_EQ(nearest("/gian", known), "/gain");
  EXPECT_EQ(nearest("/Filter/2/cutof", known), "/filter/2/cutoff");
  EXPECT_EQ(nearest("/volume", known), "");
}

TEST(Arguments, EveryNumericTypeIsANumber) {
  for (const OscValue& one : std::vector<OscValue>{1, std::int64_t{1}, 1.0F, 1.0, true, "1.0"s}) {
    EXPECT_EQ(toNumber(one), 1);
  }
  EXPECT_REFUSED(toNumber(NAN), "finite");
  EXPECT_REFUSED(toNumber(OscBlob{}), "a blob");
  EXPECT_REFUSED(toNumber("0,5"s), "write decimals with a point");
  EXPECT_EQ(toText(808.0F), "808");
  EXPECT_EQ(toText(parseWord("007")), "007");
}

TEST(Arguments, NotesHaveNames) {
  for (const char* name : {"C#4", "cs4", "db4", ":cs4", "df", "61", "C\u266F4", "b##3"}) {
    EXPECT_EQ(toNote(std::string(name)), 61) << name;
  }
  EXPECT_EQ(toNote("c-1"s), 0);
  EXPECT_EQ(toNote("bb3"s), 58);
  EXPECT_EQ(toNote("f"s), 65);
  for (const char* bad : {"", "h4", "c4.5", "c.5", "cat"}) {
    EXPECT_REFUSED(toNote(std::string(bad)), "is not a note");
  }
}

TEST(ScoreLine, WordsQuotesAndComments) {
  EXPECT_EQ(parseMessage(" /a\t1 -2.5 c#4 \"x # \\\"y\" \"7\" “p q” # no"),
            (OscMessage{"/a", {1, -2.5, "c#4"s, "x # \"y"s, "7"s, "p q"s}}));
  EXPECT_REFUSED(parseMessage("/a \"x"), "no closing quote");
  EXPECT_REFUSED(parseMessage("gain 1"), "starts with /");
}

TEST(ScoreLine, ReadsBackWhatDescribeWrites) {
  Dice dice(1);
  for (int round = 0; round < 2000; ++round) {
    const OscMessage message{"/a", {dice.value(), "end"s}};
    const OscValue& value = message.arguments[0];
    const OscMessage read = parseMessage(describe(message));
    ASSERT_EQ(read.arguments.back(), message.arguments.back());
    if (std::holds_alternative<std::string>(value)) {
      ASSERT_EQ(read, message) << describe(message);
    } else if (asNumber(value)) {
      ASSERT_EQ(static_cast<float>(toNumber(read.arguments[0])),
                static_cast<float>(toNumber(value)));
    }
  }
}

}  // namespace
}  // namespace descant
