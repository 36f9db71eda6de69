#include "engine/generators/dx7/dx7_algorithms.h"

#include <string_view>

namespace descant {
namespace {

// Each word is a modulator and then its targets, in rising order. The last word, after the bar, is
// the first and the last operator of the loop. As on the DX7's panel, they count from 1.
constexpr std::array<std::string_view, 32> kDx7Wirings{"21 43 54 65|66",
                                                       "21 43 54 65|22",
                                                       "21 32 54 65|66",
                                                       "21 32 54 65|64",
                                                       "21 43 65|66",
                                                       "21 43 65|65",
                                                       "21 43 53 65|66",
                                                       "21 43 53 65|44",
                                                       "21 43 53 65|22",
                                                       "21 32 54 64|33",
                                                       "21 32 54 64|66",
                                                       "21 43 53 63|22",
                                                       "21 43 53 63|66",
                                                       "21 43 54 64|66",
                                                       "21 43 54 64|22",
                                                       "21 31 43 51 65|66",
                                                       "21 31 43 51 65|22",
                                                       "21 31 41 54 65|33",
                                                       "21 32 645|66",
                                                       "312 54 64|33",
                                                       "312 645|33",
                                                       "21 6345|66",
                                                       "32 645|66",
                                                       "6345|66",
                                                       "645|66",
                                                       "32 54 64|66",
                                                       "32 54 64|33",
                                                       "21 43 54|55",
                                                       "43 65|66",
                                                       "43 54|55",
                                                       "65|66",
                                                       "|66"};

constexpr Dx7Algorithm parseWiring(std::string_view wiring) {
  const auto opAt = [&](std::size_t at) { return static_cast<std::uint8_t>(wiring[at] - '1'); };
  const std::size_t bar = wiring.find('|');
  Dx7Algorithm algorithm{{}, {}, opAt(bar + 1), opAt(bar + 2)};
  algorithm.reads.fill(Dx7Algorithm::kNone);
  algorithm.writes.fill(Dx7Algorithm::kOutput);
  for (std::size_t at = 0; at < bar; ++at) {
    const std::uint8_t sum = algorithm.writes[opAt(at)] = opAt(at + 1);
    while (++at < bar && wiring[at] != ' ') algorithm.reads[opAt(at)] = sum;
  }
  return algorithm;
}

constexpr auto kDx7Algorithms = [] {
  std::array<Dx7Algorithm, kDx7Wirings.size()> all{};
  for (std::size_t n = 0; n < all.size(); ++n) all[n] = parseWiring(kDx7Wirings[n]);
  return all;
}();

}  // namespace

const Dx7Algorithm& dx7Algorithm(int number) { return kDx7Algorithms[number - 1]; }

}  // namespace descant
