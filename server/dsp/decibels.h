#pragma once

#include <cmath>

namespace descant {

inline constexpr float kOctavesPerDecibel = 0.16609640F;  // of amplitude

inline float gainOfDecibels(float decibels) { return std::exp2(decibels * kOctavesPerDecibel); }

}  // namespace descant
