#include "dsp/limiter.h"

#include <algorithm>
#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr double kHoldSeconds = 0.05;  // a cycle of 20 Hz
constexpr double kReleaseSeconds = 0.08;
constexpr double kSwitchSeconds = 0.01;

// Where a peak over the threshold ends up: a curve that leaves it with slope 1 and never reaches 1.
double limitedPeak(double peak) {
  constexpr double kHeadroom = 0.9999 - Limiter::kThreshold;
  const double excess = peak - Limiter::kThreshold;
  return Limiter::kThreshold + kHeadroom * excess / (kHeadroom + excess);
}

// Without an early exit, so that it is vectorised.
bool isUnderThreshold(const float* samples, std::size_t frames) {
  int over = 0;
  for (std::size_t i = 0; i < frames; ++i) over += std::abs(samples[i]) > Limiter::kThreshold;
  return over == 0;
}

}  // namespace

Limiter::Limiter(double rate)
    : windowFrames_(static_cast<std::size_t>(kHoldSeconds * rate)),
      release_(std::exp(-1 / (kReleaseSeconds * rate))),
      switchStep_(static_cast<float>(1 / (kSwitchSeconds * rate))) {}

void Limiter::process(float* left, float* right, std::size_t frames, bool on) {
  if (on) engaged_ = 1;
  if (on && isAtRest() && isUnderThreshold(left, frames) && isUnderThreshold(right, frames)) return;
  for (std::size_t i = 0; i < frames; ++i) {
    if (!on) {
      engaged_ = approach(engaged_, 0.0F, switchStep_);
      if (engaged_ == 0 || isAtRest()) return reset();
    }
    const float peak = std::max(std::abs(left[i]), std::abs(right[i]));
    if (peak <= kThreshold && isAtRest()) continue;

    const float gain = gainFor(peak) * engaged_ + (1 - engaged_);
    left[i] *= gain;
    right[i] *= gain;
  }
}

void Limiter::reset() {
  windowAge_ = 0;
  windowPeaks_ = {};
  level_ = 0;
}

float Limiter::gainFor(float peak) {
  if (++windowAge_ > windowFrames_) {
    windowAge_ = 0;
    windowPeaks_ = {0, windowPeaks_[0]};
  }
  windowPeaks_[0] = std::max(windowPeaks_[0], peak);
  const double held = std::max(windowPeaks_[0], windowPeaks_[1]);
  level_ = std::max(held, held + (level_ - held) * release_);
  return isAtRest() ? 1 : static_cast<float>(limitedPeak(level_) / level_);
}

}  // namespace descant
