// Makes the tables of wave.h. Not for the audio thread.
#pragma once

#include <cstddef>
#include <vector>

#include "dsp/waves/spectrum.h"
#include "dsp/waves/wave.h"

namespace descant {

inline constexpr double kCleanDb = 116;

// The highest harmonic that a level may hold.
std::size_t harmonicsOfLevel(int level);

// The gain of a level's spline at `frequency`, in cycles a point.
double splineGain(double frequency);

// Levels are made large enough that interpolation adds nothing within `cleanDb` of the strongest
// harmonic.
Wavetable buildWavetable(const Spectrum& spectrum, Window window = Window::None,
                         double cleanDb = kCleanDb);

// The plain form of what the voices compute. `phase` is in cycles, and wraps.
double readWavetable(const Wavetable& table, int level, double phase);

// One period of the fullest level in `size` samples, with the harmonics under size / 2.
std::vector<double> cycleOf(const Wavetable& table, std::size_t size);

}  // namespace descant
