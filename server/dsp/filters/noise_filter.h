// Colours noise: gain * uniform(-1, 1) goes through `sections` first-order sections in a row, each
// (1 - zero / z) / (1 - pole / z).
#pragma once

#include <array>
#include <cstddef>

#include "protocol/parameters/parameter_spec.h"

namespace descant {

struct NoiseFilter {
  std::size_t sections = 0;
  std::array<float, 10> poles{};
  std::array<float, 10> zeros{};
  float gain = 0;
};

// The RMS of every colour below rate / 2. Peaks then seldom pass 1.
inline constexpr double kNoiseRms = 0.3;

// For noise that is made at rate * oversample. Takes a few milliseconds; not for the audio thread.
NoiseFilter designNoiseFilter(NoiseColor color, double rate, int oversample);

}  // namespace descant
