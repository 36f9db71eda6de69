// How a MIDI controller that is mapped to a parameter is read.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "protocol/parameters/parameters.h"

namespace descant {

enum class KnobMode : std::uint8_t {
  Absolute,
  Fine,
  Pickup,
  RelativeTwos,
  RelativeOffset,
  RelativeSign,
};

std::span<const std::string> knobModeNames();

constexpr bool isRelative(KnobMode mode) { return mode >= KnobMode::RelativeTwos; }

// Of a mode's positions: 127, or 16383 for a fine pair.
constexpr int lastPositionOf(KnobMode mode) { return mode == KnobMode::Fine ? 0x3FFF : 127; }

// The middle position is exactly 0 on a parameter that goes both ways.
float valueAtPosition(const Parameter& parameter, int position, int last);
int positionOfValue(const Parameter& parameter, float value, int last);

// Whether a knob that has moved to `position`, maybe from a known one, has met or crossed `value`.
bool picksUp(const Parameter& parameter, float value, std::optional<int> from, int position);

// For an endless encoder that has sent `data`.
float steppedValue(const Parameter& parameter, float value, KnobMode mode, int data);

}  // namespace descant
