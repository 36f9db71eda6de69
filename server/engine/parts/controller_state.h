// Where a part's wheels, pedals and other controllers stand. No preset holds any of this, so it
// outlasts a change of sound.
#pragma once

#include <array>
#include <bitset>

#include "engine/time/glide.h"

namespace descant {

struct ControllerState {
  float bend = 0;  // -1..1
  float pressure = 0;
  float timbre = 0;
  float tuning = 0;  // semitones
  Glide volume{1};   // a gain
  Glide pan{0};
  std::array<Glide, 2> sides{Glide(1), Glide(1)};  // gains: a song's pan, which keeps the power
  std::array<Glide, 128> byNumber;                 // 0..1
  std::bitset<128> hasMoved;                       // above 0, since the last reset or panic
};

}  // namespace descant
