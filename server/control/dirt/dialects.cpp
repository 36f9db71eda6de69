#include "control/dirt/dialects.h"

#include <algorithm>

namespace descant {
namespace {

constexpr std::size_t kMostDirtSenders = 256;
constexpr std::array<std::string_view, 3> kStrudelsFirstKeys{"cps", "cycle", "delta"};
constexpr double kLowestStrudelNote = 24;  // Tidal's notes count from middle C

}  // namespace

// Tidal sorts its keys, while Strudel keeps the order in which they were written.
Dialect Dialects::of(const DirtEvent& event, const std::string& sender) {
  if (event.isFromSardine()) return Dialect::Sardine;
  if (event.has("_id_")) {
    remember(sender, Dialect::Tidal);
    return Dialect::Tidal;
  }
  const std::vector<std::string_view>& keys = event.keys();
  if (std::ranges::mismatch(kStrudelsFirstKeys, keys).in1 != kStrudelsFirstKeys.end()) {
    return Dialect::Tidal;
  }
  if (!std::ranges::is_sorted(keys)) {
    remember(sender, Dialect::Strudel);
    return Dialect::Strudel;
  }
  for (const auto& [name, dialect] : proved_) {
    if (name == sender) return dialect;
  }
  return event.number("note").value_or(0) >= kLowestStrudelNote ? Dialect::Strudel : Dialect::Tidal;
}

void Dialects::remember(const std::string& sender, Dialect dialect) {
  std::erase_if(proved_, [&](const auto& entry) { return entry.first == sender; });
  if (proved_.size() == kMostDirtSenders) proved_.pop_back();
  proved_.emplace_front(sender, dialect);
}

}  // namespace descant
