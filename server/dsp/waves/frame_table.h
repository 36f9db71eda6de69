// Makes Wavetables of several frames. Not for the audio thread.
#pragma once

#include "dsp/waves/spectrum.h"
#include "dsp/waves/wave.h"

namespace descant {

inline constexpr std::size_t kMaxFrames = 256;
inline constexpr std::size_t kMaxFrameTableBytes = 31'000'000;

// `samples` is a whole number of cycles of `length`.
std::vector<Spectrum> spectraOfFrames(std::span<const double> samples, std::size_t length);

// From 2 to kMaxFrames of them. Levels that find no room in kMaxFrameTableBytes are left out, from
// the fullest down. That costs the lowest notes their highest harmonics, and never adds an alias.
Wavetable buildFrameTable(std::span<const Spectrum> frames);

}  // namespace descant
