#include "dsp/master/master.h"

#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

// A sample that is not a number, or is far beyond what all the voices can make, becomes silence.
void silenceWildSamples(float* samples, std::size_t frames) {
  constexpr float kWildest = 1e9F;
  for (std::size_t i = 0; i < frames; ++i) {
    samples[i] = std::abs(samples[i]) < kWildest ? samples[i] : 0;
  }
}

}  // namespace

void Master::process(float* left, float* right, std::size_t frames, float gainFrom, float gainTo,
                     bool dcBlock, bool limiter) {
  if (frames == 0) return;
  silenceWildSamples(left, frames);
  silenceWildSamples(right, frames);
  dcBlocker_.process(left, right, frames, dcBlock);
  if (gainFrom != 1 || gainTo != 1) {
    const BlockRamp gain(gainFrom, gainTo, frames);
    for (std::size_t i = 0; i < frames; ++i) {
      left[i] *= gain.at(i);
      right[i] *= gain.at(i);
    }
  }
  limiter_.process(left, right, frames, limiter);
}

}  // namespace descant
