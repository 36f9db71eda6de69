#include <regex.h>

#include "protocol/byte_reader.h"
#include "protocol/osc/framing.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/osc/pattern.h"
#include "unit/protocol/checks.h"

namespace descant {
namespace {

using namespace std::string_literals;
using Packet = std::vector<std::uint8_t>;

Packet nest(Timetag time, const std::vector<Packet>& elements) {
  Packet packet = encodeBundle({time, {}});
  for (const Packet& element : elements) {
    appendBigEndian(packet, static_cast<std::uint32_t>(element.size()));
    packet.insert(packet.end(), element.begin(), element.end());
  }
  return packet;
}

TEST(OscCodec, MatchesTheExampleOfTheSpecification) {
  const std::string bytes = "/oscillator/4/frequency\0,f\0\0\x43\xDC\0\0"s;
  const OscMessage message{"/oscillator/4/frequency", {440.0F}};
  EXPECT_EQ(asText(encodeMessage(message)), bytes);
  EXPECT_EQ(decodeMessage(asBytes(bytes)), message);
}

TEST(OscCodec, ReadsWhatOtherSendersUse) {
  EXPECT_EQ(decodeMessage(asBytes("/a\0\0"s)), (OscMessage{"/a", {}}));
  EXPECT_EQ(decodeMessage(asBytes("/a\0\0,[Sc]I\0\0hi\0\0\0\0\0x"s)),
            (OscMessage{"/a", {"hi"s, "x"s, OscNil{}}}));
}

TEST(OscCodec, BundlesSurviveTheRoundTrip) {
  Dice dice(2);
  for (int round = 0; round < 1000; ++round) {
    const OscBundle bundle{2 + dice.below(1000), {dice.message(), dice.message()}};
    ASSERT_EQ(decodePacket(encodeBundle(bundle)), std::vector{bundle});
  }
}

TEST(OscCodec, EveryTruncationIsRefused) {
  const Packet packet = encodeMessage({"/a", {1, "text"s, 2.0, OscBlob(7)}});
  for (std::size_t size = 0; size < packet.size(); ++size) {
    if (size == 4) continue;  // an address alone is a message
    EXPECT_REFUSED(decodePacket(Bytes(packet).first(size)), "malformed packet");
  }
  EXPECT_REFUSED(decodePacket(asBytes("/a\0\0,b\0\0\xFF\xFF\xFF\xFF"s)), "cut short");
  EXPECT_REFUSED(decodePacket(asBytes("/a\0\0,q\0\0"s)), "unknown type tag 'q'");
  EXPECT_REFUSED(decodePacket(Packet(kMaxPacketBytes + 4)), "64 KiB");
}

TEST(OscCodec, NestedBundlesAreNeverEarlierThanTheirParent) {
  const OscMessage message{"/a", {}};
  const Packet one = encodeMessage(message);
  const Packet packet = nest(50, {one, nest(40, {one}), nest(70, {}), nest(60, {nest(1, {one})})});
  EXPECT_EQ(decodePacket(packet),
            (std::vector<OscBundle>{{50, {message, message}}, {60, {message}}}));
}

TEST(OscCodec, AnUnknownTypeCostsOnlyItsOwnMessage) {
  const OscMessage release{"/note/off", {60}};
  const Packet strange = {'/', 'a', 0, 0, ',', 'q', 0, 0, 1, 2, 3, 4};
  std::string causes;
  EXPECT_EQ(decodePacket(nest(50, {strange, encodeMessage(release)}),
                         [&](Bytes, const char* cause) { causes += cause; }),
            (std::vector<OscBundle>{{50, {release}}}));
  EXPECT_EQ(causes, "unknown type tag 'q'");
}

TEST(OscCodec, NestingIsLimited) {
  Packet packet = encodeMessage({"/a", {}});
  for (int depth = 0; depth < kMaxBundleDepth; ++depth) packet = nest(1, {packet});
  EXPECT_EQ(decodePacket(packet).size(), 1U);
  EXPECT_REFUSED(decodePacket(nest(1, {packet})), "16 deep");
}

TEST(Framing, AnySplitOfAStreamGivesTheSamePackets) {
  Dice dice(3);
  for (const Framing framing : {Framing::LengthPrefix, Framing::Slip}) {
    std::vector<Packet> sent;
    Packet stream;
    for (int count = 0; count < 300; ++count) {
      const Packet packet = count % 9 == 0 ? Packet{} : encodeMessage(dice.message());
      if (!packet.empty()) sent.push_back(packet);
      std::ranges::copy(encodeFrame(framing, packet), std::back_inserter(stream));
    }
    EXPECT_EQ(detectFraming(stream[0]), framing);
    FrameDecoder decoder(framing);
    std::vector<Packet> received;
    for (ByteReader reader(stream); !reader.isAtEnd();) {
      Bytes piece = reader.take(std::min(dice.below(70), reader.rest().size()));
      while (const auto packet = decoder.next(piece)) {
        received.emplace_back(packet->begin(), packet->end());
      }
    }
    EXPECT_EQ(received, sent);
    EXPECT_FALSE(decoder.isMidFrame());
  }
}

TEST(Framing, TellsTheKindAndRefusesBadFrames) {
  EXPECT_EQ(detectFraming('#'), Framing::Slip);
  EXPECT_EQ(detectFraming('G'), std::nullopt);
  const auto isStalledBy = [](Framing framing, const std::string& stream) {
    FrameDecoder decoder(framing);
    Bytes input = asBytes(stream);
    return !decoder.next(input) && decoder.isMidFrame();
  };
  EXPECT_TRUE(isStalledBy(Framing::LengthPrefix, "\0\1\0\0"s));
  EXPECT_REFUSED(isStalledBy(Framing::LengthPrefix, "\0\1\0\1"s), "64 KiB");
  EXPECT_REFUSED(isStalledBy(Framing::Slip, std::string(kMaxPacketBytes + 1, '/')), "64 KiB");
  EXPECT_REFUSED(isStalledBy(Framing::Slip, "/\xDB/"), "SLIP escape");
}

TEST(Pattern, StaysWithinASegment) {
  EXPECT_TRUE(Pattern("/op/*/{ratio,level}").matches("/op/a/level"));
  EXPECT_TRUE(Pattern("/part/1[!0-4]/g??n").matches("/part/15/gain"));
  EXPECT_TRUE(Pattern("/[a-]").matches("/-"));
  EXPECT_FALSE(Pattern("/op/*").matches("/op/a/level"));
  EXPECT_FALSE(Pattern("/op?a").matches("/op/a"));
  EXPECT_REFUSED(Pattern("/{a/b}"), "{ without its }");
  EXPECT_REFUSED(Pattern("/[a"), "[ without its ]");
}

TEST(Pattern, AgreesWithRegularExpressions) {
  const std::vector<std::pair<std::string, std::string>> pieces = {
      {"a", "a"},        {"b", "b"},         {"/", "/"},
      {"*", "[^/]*"},    {"?", "[^/]"},      {"[a-b]", "[ab]"},
      {"[!a]", "[^a/]"}, {"{ab,}", "(ab)?"}, {"{c,a,ab}", "(c|a|ab)"}};
  Dice dice(4);
  int matched = 0;
  for (int round = 0; round < 500; ++round) {
    std::string source = "/";
    std::string expression = "^/";
    for (std::size_t left = dice.below(5); left > 0; --left) {
      const auto& piece = pieces[dice.below(pieces.size())];
      source += piece.first;
      expression += piece.second;
    }
    regex_t model;
    ASSERT_EQ(regcomp(&model, (expression + "$").c_str(), REG_EXTENDED | REG_NOSUB), 0);
    const Pattern pattern(source);
    for (int attempt = 0; attempt < 40; ++attempt) {
      const std::string address = "/" + dice.text("aabbc/", 5);
      const bool expected = regexec(&model, address.c_str(), 0, nullptr, 0) == 0;
      EXPECT_EQ(pattern.matches(address), expected) << source << " " << address;
      matched += expected ? 1 : 0;
    }
    regfree(&model);
  }
  EXPECT_GT(matched, 1000);
}

TEST(Pattern, FinishesWhereBacktrackingNeverWould) {
  std::string source = "/";
  for (int count = 0; count < 5000; ++count) source += "*{,a}";
  EXPECT_FALSE(Pattern(source + "b").matches("/" + std::string(30, 'a')));
}

}  // namespace
}  // namespace descant
