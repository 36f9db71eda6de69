// Takes big-endian fields off the front of some bytes. Throws BadInput rather than pass their end.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "protocol/bad_input.h"

namespace descant {

using Bytes = std::span<const std::uint8_t>;

inline Bytes asBytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view asText(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline std::uint64_t littleEndianValue(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) {
    value = value << 8 | static_cast<std::uint8_t>(bytes[i]);
  }
  return value;
}

class ByteReader {
 public:
  explicit ByteReader(Bytes bytes) : rest_(bytes) {}

  Bytes rest() const { return rest_; }
  bool isAtEnd() const { return rest_.empty(); }

  Bytes take(std::size_t count) {
    if (count > rest_.size()) {
      throw BadInput("cut short: {} bytes are needed where {} are left", count, rest_.size());
    }
    const Bytes taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
  }

  template <class Unsigned>
  Unsigned number(std::size_t bytes = sizeof(Unsigned)) {
    std::uint64_t value = 0;
    for (const std::uint8_t byte : take(bytes)) value = value << 8 | byte;
    return static_cast<Unsigned>(value);
  }

 private:
  Bytes rest_;
};

template <class Unsigned>
void appendBigEndian(auto& bytes, Unsigned value) {
  for (int shift = 8 * (sizeof(Unsigned) - 1); shift >= 0; shift -= 8) {
    bytes.push_back(static_cast<std::uint8_t>(value >> shift));
  }
}

}  // namespace descant
