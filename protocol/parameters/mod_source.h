// What can be attached to a dock.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "protocol/parameters/parameter_id.h"

namespace descant {

using ModSource = std::uint8_t;

namespace source {

inline constexpr ModSource kFirstEnvelope = 0;
inline constexpr ModSource kFirstLfo = kFirstEnvelope + kEnvelopes;
inline constexpr ModSource kFirstMacro = kFirstLfo + kLfos;
inline constexpr ModSource kVelocity = kFirstMacro + kMacros;
inline constexpr ModSource kKey = kVelocity + 1;
inline constexpr ModSource kRandom = kKey + 1;
inline constexpr ModSource kPressure = kRandom + 1;
inline constexpr ModSource kTimbre = kPressure + 1;
inline constexpr ModSource kBend = kTimbre + 1;
inline constexpr ModSource kFirstController = kBend + 1;
inline constexpr ModSource kWheel = kFirstController + 1;
inline constexpr std::size_t kCount = kFirstController + 128;

}  // namespace source

// Indexed by ModSource. Controller 1 is named "wheel".
std::span<const std::string> modSourceNames();

// In any letter case, with or without a leading slash. "cc/1" is the wheel.
std::optional<ModSource> findModSource(std::string_view name);

}  // namespace descant
