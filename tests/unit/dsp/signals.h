// Inputs for the tests of the primitives.
#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "support/spectrum.h"

namespace descant {

using Samples = std::vector<float>;

inline Samples silence(double seconds, double rate) { return Samples(std::lround(seconds * rate)); }

inline Samples sineTone(double hertz, double amplitude, double seconds, double rate) {
  Samples tone = silence(seconds, rate);
  for (std::size_t i = 0; i < tone.size(); ++i) {
    const double cycles = hertz * static_cast<double>(i) / rate;
    tone[i] = static_cast<float>(amplitude * std::sin(measure::kTwoPi * cycles));
  }
  return tone;
}

// Starts too gently to be taken for a click.
inline Samples softTone(double hertz, double seconds, double rate) {
  Samples tone = sineTone(hertz, 0.5, seconds, rate);
  const Samples rise = sineTone(5, 1, 0.05, rate);
  for (std::size_t i = 0; i < rise.size(); ++i) tone[i] *= rise[i] * rise[i];
  return tone;
}

inline Samples whiteNoise(double seconds, double rate) {
  Samples noise = silence(seconds, rate);
  std::minstd_rand random(1);
  for (float& sample : noise) sample = std::uniform_real_distribution<float>(-0.5F, 0.5F)(random);
  return noise;
}

inline Samples impulse(double seconds, double rate) {
  Samples samples = silence(seconds, rate);
  samples[0] = 1;
  return samples;
}

struct Stereo {
  explicit Stereo(const Samples& both) : left(both), right(both) {}

  Samples left;
  Samples right;
};

}  // namespace descant
