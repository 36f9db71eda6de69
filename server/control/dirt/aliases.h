// The names of SuperDirt's and Strudel's own sounds, and what plays in their place.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace descant {

// One of the first three is given.
struct Alias {
  std::string_view preset = {};
  std::string_view presetText = {};  // for a plain wave or noise, which has no file
  std::optional<int> program = {};   // of General MIDI, from 0
  bool isDrum = false;               // `n` does not tune it
};

// In any letter case. For a kit's name, `n` chooses the drum.
std::optional<Alias> aliasOf(std::string_view name, long n);

std::vector<std::string> aliasNames();

}  // namespace descant
