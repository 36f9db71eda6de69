// The phase of a phaser or a tremolo: free, or drawn to the beat.
#pragma once

#include <cmath>

#include "dsp/effects/effect.h"

namespace descant {

class Cycle {
 public:
  explicit Cycle(double rate) : rate_(rate) {}

  void start(const EffectSettings& settings) { phase_ = settings.phase.value_or(0); }

  // To the end of a block. A jump of the beat is followed within some 50 ms.
  void advance(const EffectSettings& settings, std::size_t frames) {
    const double seconds = static_cast<double>(frames) / rate_;
    if (settings.phase)
      phase_ += std::remainder(*settings.phase - phase_, 1) * seconds / kLagSeconds;
    phase_ += settings.rate * seconds;
    phase_ -= std::floor(phase_);
  }

  double phase() const { return phase_; }  // cycles

 private:
  static constexpr double kLagSeconds = 0.02;

  double rate_;
  double phase_ = 0;
};

}  // namespace descant
