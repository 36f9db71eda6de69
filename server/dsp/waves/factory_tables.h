// The tables of several frames that come with Descant, made from formulas. Unlike a built-in wave,
// one gives way to a file or a defined wave of its name. Not for the audio thread.
#pragma once

#include <string>

#include "dsp/waves/spectrum.h"

namespace descant {

std::span<const std::string> factoryTableNames();

// Each frame has the same power. Empty for an unknown name.
std::vector<Spectrum> factoryTableFrames(std::string_view name);

}  // namespace descant
