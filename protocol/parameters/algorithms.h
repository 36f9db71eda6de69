#pragma once

#include <array>
#include <cstdint>

#include "protocol/parameters/parameter_id.h"

namespace descant {

// For each operator, a bit for each that it modulates; none makes it a carrier. An operator only
// ever modulates later ones.
using Algorithm = std::array<std::uint8_t, kOperators>;

inline constexpr auto kAlgorithms = [] {
  constexpr std::uint8_t kB = 2, kC = 4, kD = 8, kOut = 0;
  return std::to_array<Algorithm>({
      {kB, kC, kD, kOut},
      {kC, kC, kD, kOut},
      {kB, kD, kD, kOut},
      {kB | kC, kD, kD, kOut},
      {kB, kC | kD, kOut, kOut},
      {kB, kC, kOut, kOut},
      {kD, kD, kD, kOut},
      {kC, kD, kOut, kOut},
      {kB | kC | kD, kOut, kOut, kOut},
      {kB, kOut, kOut, kOut},
      {kB | kC, kOut, kOut, kOut},
      {kOut, kOut, kOut, kOut},
  });
}();

}  // namespace descant
