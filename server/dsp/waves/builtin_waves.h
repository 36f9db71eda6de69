// The waves that need no file. Not for the audio thread.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/waves/wave.h"

namespace descant {

// "sine" is the first.
std::span<const std::string> builtinWaveNames();

// Builds the wave's tables, which takes some milliseconds. Empty for an unknown name.
std::optional<Wave> makeBuiltinWave(std::string_view name);

// One period in `size` samples from phase 0; pulse and slope have the width 0.5. Throws BadInput
// for an unknown name, and for a wave that has no fixed cycle, such as noise.
std::vector<double> builtinCycle(std::string_view name, std::size_t size);

}  // namespace descant
