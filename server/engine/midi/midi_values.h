// What MIDI's data bytes stand for.
#pragma once

namespace descant::midi_value {

constexpr float unit(int value) { return static_cast<float>(value) / 127; }

// -1..1, with the centre exactly 0 and both ends in reach.
constexpr float centred(int value, int centre) {
  return static_cast<float>(value - centre) /
         static_cast<float>(value < centre ? centre : centre - 1);
}

}  // namespace descant::midi_value
