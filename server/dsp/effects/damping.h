// The one-pole lowpass that dulls a feedback loop.
#pragma once

#include <cmath>
#include <numbers>

namespace descant {

class Damper {
 public:
  // The pole 0 passes everything unchanged.
  float process(float sample, float pole) { return last_ = (1 - pole) * sample + pole * last_; }

 private:
  float last_ = 0;
};

// The pole that leaves 1 / (1 + loss) of the power at `hertz`, for a frequency well under Nyquist.
inline float poleForLoss(double loss, double hertz, double rate) {
  const double radians = 2 * std::numbers::pi * hertz / rate;
  const double c = loss / (radians * radians);
  return static_cast<float>(2 * c / (2 * c + 1 + std::sqrt(4 * c + 1)));
}

// For fx/N/damping on an echo or a flanger: the corner is at 800 Hz / damping^2.
inline float poleForDamping(double damping, double rate) {
  return poleForLoss(damping * damping * damping * damping, 800, rate);
}

}  // namespace descant
