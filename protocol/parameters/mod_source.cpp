#include "protocol/parameters/mod_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "protocol/text/text.h"

namespace descant {

std::span<const std::string> modSourceNames() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (std::size_t n = 1; n <= kEnvelopes; ++n) all.push_back(fmt::format("env/{}", n));
    for (std::size_t n = 1; n <= kLfos; ++n) all.push_back(fmt::format("lfo/{}", n));
    for (std::size_t n = 1; n <= kMacros; ++n) all.push_back(fmt::format("macro/{}", n));
    all.insert(all.end(), {"velocity", "key", "random", "pressure", "timbre", "bend"});
    for (int n = 0; n < 128; ++n) all.push_back(fmt::format("cc/{}", n));
    all[source::kWheel] = "wheel";
    return all;
  }();
  return names;
}

std::optional<ModSource> findModSource(std::string_view name) {
  if (name.starts_with('/')) name.remove_prefix(1);
  const std::string wanted = lowercase(name);
  if (wanted == "cc/1") return source::kWheel;
  const auto names = modSourceNames();
  const auto found = std::find(names.begin(), names.end(), wanted);
  if (found == names.end()) return std::nullopt;
  return static_cast<ModSource>(found - names.begin());
}

}  // namespace descant
