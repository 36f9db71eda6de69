// The DX7's 32 ways of connecting its operators, which count from 0 here.
#pragma once

#include <array>
#include <cstdint>

#include "protocol/parameters/parameter_id.h"

namespace descant {

// Operators that modulate the same ones add to one sum, and the carriers add to the output. Each
// modulates only lower ones, so they are worked out from the last to the first.
struct Dx7Algorithm {
  static constexpr std::uint8_t kOutput = kDx7Operators;
  static constexpr std::uint8_t kNone = 0xFF;

  bool isCarrier(std::size_t op) const { return writes[op] == kOutput; }

  std::array<std::uint8_t, kDx7Operators> reads, writes;  // a sum, named by its lowest reader
  // Feedback goes from the last of these to the first, which has no other input.
  std::uint8_t loopFirst, loopLast;
};

// From 1.
const Dx7Algorithm& dx7Algorithm(int number);

}  // namespace descant
