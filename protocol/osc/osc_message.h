// OSC values, messages and bundles, once decoded.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace descant {

using OscNil = std::monostate;                // N and I
using OscBlob = std::vector<std::uint8_t>;    // b
using OscMidi = std::array<std::uint8_t, 4>;  // m: port, status, data, data

using OscValue = std::variant<OscNil, std::int32_t, std::int64_t, float, double, bool, std::string,
                              OscBlob, OscMidi>;

struct OscMessage {
  std::string address;
  std::vector<OscValue> arguments;

  bool operator==(const OscMessage&) const = default;
};

// Seconds since 1900, in 32.32 fixed point.
using Timetag = std::uint64_t;
inline constexpr Timetag kImmediately = 1;

// Messages that take effect together.
struct OscBundle {
  Timetag time = kImmediately;
  std::vector<OscMessage> messages;

  bool operator==(const OscBundle&) const = default;
};

}  // namespace descant
