// Single characters to and from UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace descant {

struct Utf8Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0 if the text does not start with a character
};

constexpr bool isUnicodeScalar(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

constexpr std::size_t utf8Bytes(char32_t code) {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

constexpr Utf8Character firstCharacter(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead >= 0xF8 || text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if ((next & 0xC0) != 0x80) return {};
    code = code << 6 | (next & 0x3F);
  }
  if (utf8Bytes(code) != bytes || !isUnicodeScalar(code)) return {};
  return {code, bytes};
}

inline void appendUtf8(std::string& text, char32_t code) {
  const std::size_t bytes = utf8Bytes(code);
  const unsigned lead = bytes == 1 ? 0 : 0xFF00U >> bytes;
  text += static_cast<char>(lead | code >> (6 * (bytes - 1)));
  for (std::size_t left = bytes - 1; left > 0; --left) {
    text += static_cast<char>(0x80 | (code >> (6 * (left - 1)) & 0x3F));
  }
}

}  // namespace descant
