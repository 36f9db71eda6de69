// The twelve ways to connect the four operators. The panel gets them through OSCQuery.
#pragma once

#include <array>
#include <cstdint>
#include <string>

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

// Who modulates whom, as in "ab bc cd".
inline std::string linksOf(const Algorithm& algorithm) {
  std::string links;
  for (std::size_t from = 0; from < kOperators; ++from) {
    for (std::size_t to = 0; to < kOperators; ++to) {
      if ((algorithm[from] >> to & 1) == 0) continue;
      if (!links.empty()) links += ' ';
      links += {static_cast<char>('a' + from), static_cast<char>('a' + to)};
    }
  }
  return links;
}

}  // namespace descant
