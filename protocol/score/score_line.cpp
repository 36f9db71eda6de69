#include "protocol/score/score_line.h"

#include <charconv>
#include <cmath>
#include <limits>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

// Word processors put these in place of straight quotes.
constexpr std::string_view kOpeningQuote = "\u201C";
constexpr std::string_view kClosingQuote = "\u201D";

// What follows a backslash. Before anything but these a backslash is itself.
char takeEscape(std::string_view& rest) {
  if (rest.starts_with('x') && rest.size() >= 3) {
    std::uint8_t byte = 0;
    if (std::from_chars(rest.data() + 1, rest.data() + 3, byte, 16).ptr == rest.data() + 3) {
      rest.remove_prefix(3);
      return static_cast<char>(byte);
    }
  }
  if (!rest.starts_with('"') && !rest.starts_with('\\')) return '\\';
  const char escaped = rest.front();
  rest.remove_prefix(1);
  return escaped;
}

std::string takeQuoted(std::string_view& rest) {
  const std::string_view closer = rest.starts_with('"') ? "\"" : kClosingQuote;
  rest.remove_prefix(closer.size());
  std::string text;
  while (!rest.starts_with(closer)) {
    if (rest.empty()) throw BadInput("a string has no closing quote");
    const char byte = rest.front();
    rest.remove_prefix(1);
    text += byte == '\\' ? takeEscape(rest) : byte;
  }
  rest = trim(rest.substr(closer.size()));
  return text;
}

}  // namespace

OscValue parseWord(std::string_view word) {
  const std::optional<double> number = parseNumber(word);
  if (!number) return std::string(word);
  const bool isWhole = word.find_first_of(".eE") == std::string_view::npos;
  // As a string 007 is still a number, and keeps its zeros where it is a name.
  if (isWhole && word.size() > 1 && word.starts_with('0')) return std::string(word);
  if (isWhole && std::abs(*number) <= std::numeric_limits<std::int32_t>::max()) {
    return static_cast<std::int32_t>(*number);
  }
  return *number;
}

OscMessage parseMessage(std::string_view line) {
  OscMessage message{std::string(takeWord(line)), {}};
  if (message.address.empty() || message.address.starts_with('#')) {
    throw BadInput("an address is missing");
  }
  if (!message.address.starts_with('/')) {
    throw BadInput("\"{}\" is not an address, which starts with /", printable(message.address));
  }
  while (!line.empty() && !line.starts_with('#')) {
    if (line.starts_with('"') || line.starts_with(kOpeningQuote)) {
      message.arguments.emplace_back(takeQuoted(line));
    } else {
      message.arguments.push_back(parseWord(takeWord(line)));
    }
  }
  return message;
}

}  // namespace descant
