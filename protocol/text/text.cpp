#include "protocol/text/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <vector>

#include "protocol/text/utf8.h"

namespace descant {
namespace {

// The size of the blank that the text starts with, or 0.
std::size_t blankBytes(std::string_view text) {
  const auto [code, bytes] = firstCharacter(text);
  const bool isBlank = code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 ||
                       (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x2060 ||
                       code == 0x3000 || code == 0xFEFF;
  return isBlank ? bytes : 0;
}

void skipBlanks(std::string_view& text) {
  while (const std::size_t bytes = blankBytes(text)) text.remove_prefix(bytes);
}

// Those that move the cursor, break the line or turn the direction of writing.
bool isControlCharacter(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

// Insertions, deletions, changes and swaps of neighbours; any number over `limit` once beyond it.
std::size_t editDistance(std::string_view a, std::string_view b, std::size_t limit) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > limit) return limit + 1;
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> twoAbove = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    twoAbove.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], twoAbove[j - 2] + 1);
      }
    }
    if (std::ranges::min(row) > limit) return limit + 1;
  }
  return row.back();
}

}  // namespace

bool isValidUtf8(std::string_view text) {
  while (const std::size_t bytes = firstCharacter(text).bytes) text.remove_prefix(bytes);
  return text.empty();
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return result;
}

std::string_view trim(std::string_view text) {
  skipBlanks(text);
  for (std::size_t bytes = 1; bytes <= std::min<std::size_t>(3, text.size()); ++bytes) {
    if (blankBytes(text.substr(text.size() - bytes)) == bytes) {
      text.remove_suffix(bytes);
      bytes = 0;
    }
  }
  return text;
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view takeWord(std::string_view& text) {
  skipBlanks(text);
  std::size_t size = 0;
  while (size < text.size() && blankBytes(text.substr(size)) == 0) ++size;
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  skipBlanks(text);
  return word;
}

std::string printable(std::string_view text, std::size_t limitBytes) {
  std::string result;
  while (!text.empty()) {
    if (result.size() >= limitBytes) return result + "...";
    const auto [code, bytes] = firstCharacter(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(bytes, 1));
    if (bytes > 0 && !isControlCharacter(code)) {
      result += character;
    } else {
      for (const char byte : character) {
        result += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
      }
    }
    text.remove_prefix(character.size());
  }
  return result;
}

std::optional<double> parseNumber(std::string_view text) {
  constexpr std::string_view kMinusSign = "\u2212";
  text = trim(text);
  const bool isNegative = text.starts_with('-') || text.starts_with(kMinusSign);
  if (isNegative || text.starts_with('+')) text.remove_prefix(firstCharacter(text).bytes);
  if (text.empty() || text.starts_with('-')) return std::nullopt;
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return isNegative ? -value : value;
}

std::string whyNotANumber(std::string_view text) {
  std::string withPoint(text);
  std::ranges::replace(withPoint, ',', '.');
  return fmt::format("\"{}\" is not a number{}", printable(text),
                     parseNumber(withPoint) ? "; write decimals with a point, and no commas" : "");
}

std::string nearest(std::string_view typo, std::span<const std::string> known) {
  std::size_t limit = std::clamp<std::size_t>((typo.size() + 1) / 3, 1, 5);
  const std::string wanted = lowercase(typo);
  std::string best;
  for (const std::string& name : known) {
    const std::size_t distance = editDistance(wanted, lowercase(name), limit);
    if (distance > limit) continue;
    best = name;
    if (distance == 0) break;
    limit = distance - 1;
  }
  return best;
}

}  // namespace descant
