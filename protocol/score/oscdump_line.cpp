#include "protocol/score/oscdump_line.h"

#include <charconv>

#include "protocol/bad_input.h"
#include "protocol/score/score_line.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

template <class Unsigned>
std::optional<Unsigned> parseHexadecimal(std::string_view digits) {
  Unsigned value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, 16);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

// oscdump escapes nothing, so a string ends at the first quote that ends a word.
std::string takeDumpedString(std::string_view& rest) {
  rest = trim(rest);
  if (!rest.starts_with('"')) throw BadInput("a string must be in double quotes");
  for (std::size_t end = 1; end < rest.size(); ++end) {
    if (rest[end] != '"') continue;
    const std::string_view after = trim(rest.substr(end + 1));
    if (after.empty() || after.data() != &rest[end + 1]) {
      std::string text(rest.substr(1, end - 1));
      rest = after;
      return text;
    }
  }
  throw BadInput("a string has no closing quote");
}

// The bytes of "[3b 0x1 0x2 0x3]" or "MIDI [0x00 0x90 0x3c 0x64]". Those of a long blob are not
// printed, and it comes out empty.
OscBlob takeDumpedBytes(std::string_view& rest) {
  const std::size_t open = rest.find('[');
  const std::size_t close = rest.find(']', open);
  if (close == std::string_view::npos) throw BadInput("expected bytes in square brackets");
  std::string_view list = rest.substr(open + 1, close - open - 1);
  rest = trim(rest.substr(close + 1));
  OscBlob bytes;
  while (!list.empty()) {
    const std::string word = lowercase(takeWord(list));
    const bool isZero = word == "0" || word == "00";
    if (!isZero && !word.starts_with("0x")) continue;
    const auto byte = parseHexadecimal<std::uint32_t>(isZero ? word : word.substr(2));
    if (!byte) throw BadInput("\"{}\" is not a byte", printable(word));
    bytes.push_back(static_cast<std::uint8_t>(*byte));
  }
  return bytes;
}

OscValue takeDumpedArgument(std::string_view& rest, char tag) {
  if (rest.empty()) throw BadInput("there are fewer arguments than types");
  if (tag == 's') return takeDumpedString(rest);
  if (tag == 'b') return takeDumpedBytes(rest);
  if (tag == 'm') {
    const OscBlob bytes = takeDumpedBytes(rest);
    if (bytes.size() != 4) throw BadInput("a MIDI argument must have 4 bytes");
    return OscMidi{bytes[0], bytes[1], bytes[2], bytes[3]};
  }
  const std::string_view word = takeWord(rest);
  switch (tag) {
    case 'i':
    case 'h':
    case 'f':
    case 'd':
      if (!parseNumber(word)) throw BadInput("{}", whyNotANumber(word));
      return parseWord(word);
    case 'S':
      return std::string(word.substr(word.starts_with('\'') ? 1 : 0));
    case 'c':
      return std::string(word.substr(1, 1));
    case 't':
      if (const auto time = parseDumpedTimetag(word)) return static_cast<std::int64_t>(*time);
      throw BadInput("\"{}\" is not a timetag", printable(word));
    case 'T':
    case 'F':
      return tag == 'T';
    case 'N':
    case 'I':
      return OscNil{};
    default:
      throw BadInput("unknown type tag '{}'", printable({&tag, 1}));
  }
}

}  // namespace

std::optional<Timetag> parseDumpedTimetag(std::string_view word) {
  if (word.size() != 17 || word[8] != '.') return std::nullopt;
  const auto seconds = parseHexadecimal<Timetag>(word.substr(0, 8));
  const auto fraction = parseHexadecimal<Timetag>(word.substr(9));
  if (!seconds || !fraction) return std::nullopt;
  return *seconds << 32 | *fraction;
}

OscMessage parseDumpedMessage(std::string_view line) {
  OscMessage message = parseMessage(takeWord(line));
  if (line.starts_with('#')) return message;
  for (const char tag : takeWord(line)) message.arguments.push_back(takeDumpedArgument(line, tag));
  if (!line.empty() && !line.starts_with('#'))
    throw BadInput("there are more arguments than types");
  return message;
}

}  // namespace descant
