// The sine and cosine that move a flanger or a chorus, scaled by the depth. The depth lags, since a
// jump in it would be a jump in a delay.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "dsp/effects/effect.h"

namespace descant {

class Sweep {
 public:
  explicit Sweep(double rate) : rate_(rate), lag_(-std::expm1(-1 / (kLagSeconds * rate))) {}

  void start(const EffectSettings& settings) {
    sine_ = 0;
    cosine_ = 1;
    depth_ = settings.depth;
  }

  // Once a block.
  void follow(const EffectSettings& settings) {
    wantedDepth_ = settings.depth;
    if (settings.rate == hertz_) return;
    hertz_ = settings.rate;
    stepSine_ = std::sin(2 * std::numbers::pi * hertz_ / rate_);
    stepCosine_ = std::cos(2 * std::numbers::pi * hertz_ / rate_);
  }

  // A rotation in doubles, which drifts by under 0.1% in a year.
  std::array<float, 2> next() {
    const double sine = sine_ * stepCosine_ + cosine_ * stepSine_;
    cosine_ = cosine_ * stepCosine_ - sine_ * stepSine_;
    sine_ = sine;
    depth_ += lag_ * (wantedDepth_ - depth_);
    return {static_cast<float>(depth_ * sine_), static_cast<float>(depth_ * cosine_)};
  }

 private:
  static constexpr double kLagSeconds = 0.02;

  double rate_;
  double lag_;
  float hertz_ = 0;
  double stepSine_ = 0;
  double stepCosine_ = 1;
  double sine_ = 0;
  double cosine_ = 1;
  double depth_ = 0;
  double wantedDepth_ = 0;
};

}  // namespace descant
