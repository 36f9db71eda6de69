// Matching the names that users type, whatever their letter case and alphabet.
#pragma once

#include <string>
#include <string_view>

namespace descant {

// The same for two names that differ only in case. It does not depend on the user's locale.
std::string foldCase(std::string_view name);

// The map's entry of that name; if there is none, the first in another case; else the map's end.
template <class Map>
auto findInAnyCase(const Map& map, const std::string& name) {
  auto entry = map.find(name);
  if (entry != map.end()) return entry;
  const std::string folded = foldCase(name);
  for (entry = map.begin(); entry != map.end() && foldCase(entry->first) != folded;) ++entry;
  return entry;
}

}  // namespace descant
