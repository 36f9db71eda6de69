// The maths of decay time and damping, for both reverbs.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/effects/effect.h"
#include "dsp/ramp.h"

namespace descant {

// Follows the settings slowly enough that no loop gain jumps.
class Decay {
 public:
  void jumpTo(const EffectSettings& settings) {
    time_ = timeOf(settings);
    damping_ = settings.damping;
  }

  // Moves on by `seconds`. False if there was nowhere to go.
  bool follow(const EffectSettings& settings, double seconds) {
    if (time_ == timeOf(settings) && damping_ == settings.damping) return false;
    const double factor = std::exp(seconds / kTimeSlew);
    time_ = std::clamp(timeOf(settings), time_ / factor, time_ * factor);
    damping_ = approach<double>(damping_, settings.damping, seconds / kDampingSlew);
    return true;
  }

  // What a path of this length must lose, in nepers, to fall by 60 dB in the time.
  double lossOver(double seconds) const { return 3 * std::numbers::ln10 * seconds / time_; }

  // What the highs lose on top of that. At full damping they die five times as fast.
  double highLossOver(double seconds) const { return 4 * damping_ * lossOver(seconds); }

 private:
  static constexpr double kTimeSlew = 0.01;  // seconds for a factor of e
  static constexpr double kDampingSlew = 0.02;

  static double timeOf(const EffectSettings& settings) {
    return std::max<double>(settings.time, 0.05);
  }

  double time_ = 1;
  double damping_ = 0;
};

}  // namespace descant
