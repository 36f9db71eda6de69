#include <algorithm>
#include <cmath>

#include "protocol/byte_reader.h"
#include "protocol/midi/midi_parser.h"
#include "protocol/osc/arguments.h"
#include "protocol/osc/framing.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/osc/pattern.h"
#include "protocol/score/score.h"
#include "protocol/score/score_line.h"
#include "protocol/text/text.h"
#include "protocol/tuning/scala.h"
#include "target.h"

namespace descant::fuzz {
namespace {

using namespace std::string_literals;

constexpr std::string_view kScale = "! a.scl\nSome steps\n 3\n!\n 9/8\n 701.955 cents\n 2\n";

void fuzzPacket(std::string_view input) {
  for (const OscBundle& bundle : decodePacket(asBytes(input))) {
    for (const OscMessage& message : bundle.messages) {
      const OscMessage again = decodeMessage(encodeMessage(message));
      require(
          again.address == message.address && again.arguments.size() == message.arguments.size(),
          "a message changed on its way through the codec");
      require(isValidUtf8(describe(message)), "a description is not UTF-8");
    }
  }
}

void fuzzFraming(std::string_view input) {
  const auto framing = input.empty() ? std::nullopt : detectFraming(asBytes(input)[0]);
  if (!framing) return;
  const auto packetsInPiecesOf = [&](std::size_t size) {
    FrameDecoder decoder(*framing);
    std::vector<std::string> packets;
    for (std::size_t at = 0; at < input.size(); at += size) {
      Bytes piece = asBytes(input.substr(at, size));
      while (const auto packet = decoder.next(piece)) packets.emplace_back(asText(*packet));
    }
    return packets;
  };
  require(packetsInPiecesOf(input.size()) == packetsInPiecesOf(3), "the split changed the packets");
}

void fuzzPattern(std::string_view input) {
  const Pattern pattern(input);
  for (const std::string_view address : {"/part/12/op/a/ratio", "/gain", "//", ""}) {
    require(pattern.matches(address) == Pattern(input).matches(address),
            "a verdict was misremembered");
  }
  require(isPattern(input) || pattern.matches(input), "a plain address does not match itself");
}

void fuzzScore(std::string_view input) {
  const Score score(std::string(input), "score");
  double previous = 0;
  for (std::size_t i = 0; i < score.size(); ++i) {
    require(score.seconds(i) >= previous, "the events are out of order");
    previous = score.seconds(i);
    try {
      require(score.message(i).address.starts_with('/'), "an address has no slash");
    } catch (const BadInput&) {
      require(false, "a score that was accepted has a bad message");
    }
  }
  require(previous <= score.length() && score.length() <= kMaxScoreSeconds, "the length is wrong");
}

void fuzzMidiBytes(std::string_view input) {
  MidiParser parser;
  for (const std::uint8_t byte : asBytes(input)) {
    const MidiMessage message = parser.feed(byte).value_or(MidiMessage{kMidiClock});
    require(message.status >= 0x80 && (message.data1 | message.data2) < 0x80,
            "a byte is misplaced");
  }
}

void fuzzScale(std::string_view input) {
  require(std::ranges::all_of(parseTuning(input, "scl").notes,
                              [](double note) { return std::isfinite(note); }),
          "a pitch is not finite");
}

void fuzzKeyMapping(std::string_view input) {
  require(std::ranges::none_of(parseTuning(kScale, "scl", input, "kbm").notes,
                               [](double note) { return std::isinf(note); }),
          "a pitch is infinite");
}

void fuzzWords(std::string_view input) {
  const OscMessage message{"/a", {std::string(input)}};
  require(parseMessage(describe(message)) == message, "a string did not survive being written");
  require(isValidUtf8(decodeText(input, "text", StrayBytes::ReadAsLatin1)),
          "the text is not UTF-8");
  require(std::isfinite(toNote(parseWord(input))), "a note is not finite");
}

}  // namespace

std::vector<Target> protocolTargets() {
  const OscMessage note{"/note/on",
                        {60, 0.5F, 0.25, "c#4"s, true, OscBlob{1, 0xC0}, OscMidi{0, 0x90}}};
  const std::string message(asText(encodeMessage(note)));
  const std::string bundle(asText(encodeBundle({Timetag{3} << 31, {note, {"/panic", {}}}})));
  const auto framed = [](Framing framing, const std::string& packet) {
    return std::string(asText(encodeFrame(framing, asBytes(packet))));
  };
  const std::string sized = framed(Framing::LengthPrefix, bundle);
  const std::string track =
      "MTrk\0\0\0\x1C\0\xFF\x51\3\7\xA1\x20\0\x90\x3C\x40\x81\0\x3C\0\0\xF0\2\1\xF7\1\xC0\5\0\xFF\x2F\0\0"s;
  return {
      {"packet", fuzzPacket, {message, bundle, bundle + sized}},
      {"framing", fuzzFraming, {sized + sized, framed(Framing::Slip, message)}},
      {"pattern", fuzzPattern, {"/part/1[!0-1]/op/?/{ratio,level}", "/*a*"}},
      {"score",
       fuzzScore,
       {"\uFEFF# a\r\n1.5 /note/play c4 100 .5 preset \"a \\\"b\\x41\" # c\n0 /a “d” -2e3\n",
        "\xFF\xFE"
        "0\0 \0/\0a\0 \0\x3C\xD8\xB9\xDF"s,
        "eed3c07e.ab5b4eda /a ifsScmTb 1 0.5 \"a b\" 'c 'd' MIDI [0x00 0x90 0x3c 0x64] #T [1b "
        "0x1]\n"
        "eed3c07f.00000000 /b t 00000000.00000001\n",
        sized + sized}},
      {"midi_file",
       fuzzScore,
       {"MThd\0\0\0\6\0\1\0\2\0\x60"s + track + track,
        "RIFF....RMIDdata....MThd\0\0\0\6\0\2\0\1\xE3\x28Junk\0\0\0\1x"s + track}},
      {"midi_bytes", fuzzMidiBytes, {"\x90\x3C\xF8\x40\x3E\x01\xF0\x01\xF7\xC0\x05"}},
      {"scl", fuzzScale, {std::string(kScale)}},
      {"kbm", fuzzKeyMapping, {"! map\n4\n0\n127\n60\n62\n440.0\n3\n0\nx\n1\n2\n"}},
      {"words", fuzzWords, {":c#4", "-60.5e0"}},
  };
}

}  // namespace descant::fuzz
