// What can be attached to a dock.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "protocol/parameters/parameter_id.h"

namespace descant {

using DockSource = std::uint8_t;

namespace source {

inline constexpr DockSource kFirstEnvelope = 0;
inline constexpr DockSource kFirstLfo = kFirstEnvelope + kEnvelopes;
inline constexpr DockSource kFirstMacro = kFirstLfo + kLfos;
inline constexpr DockSource kVelocity = kFirstMacro + kMacros;
inline constexpr DockSource kKey = kVelocity + 1;
inline constexpr DockSource kRandom = kKey + 1;
inline constexpr DockSource kPressure = kRandom + 1;
inline constexpr DockSource kTimbre = kPressure + 1;
inline constexpr DockSource kBend = kTimbre + 1;
inline constexpr DockSource kFirstController = kBend + 1;
inline constexpr DockSource kWheel = kFirstController + 1;
inline constexpr std::size_t kCount = kFirstController + 128;

}  // namespace source

// Indexed by DockSource. Controller 1 is named "wheel".
std::span<const std::string> dockSourceNames();

// In any letter case, with or without a leading slash. "cc/1" is the wheel.
std::optional<DockSource> findDockSource(std::string_view name);

}  // namespace descant
