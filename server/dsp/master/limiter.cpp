#include "dsp/master/limiter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr std::size_t kChunk = 32;     // frames
constexpr double kHoldSeconds = 0.05;  // a cycle of 20 Hz
constexpr double kReleaseSeconds = 0.08;
constexpr double kSwitchSeconds = 0.01;

// Takes a peak over the threshold onto a curve that leaves it with slope 1 and never reaches 1.
float gainFor(float peak) {
  constexpr float kHeadroom = 0.9999F - Limiter::kThreshold;
  const float excess = peak - Limiter::kThreshold;
  const float limited = Limiter::kThreshold + kHeadroom * excess / (kHeadroom + excess);
  return limited / peak;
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
  for (std::size_t at = 0; at < frames; at += kChunk) {
    if (!on && (engaged_ == 0 || isAtRest())) {
      follower_ = {};
      return;
    }
    const std::size_t count = std::min(frames - at, kChunk);
    if (isAtRest() && isUnderThreshold(left + at, count) && isUnderThreshold(right + at, count)) {
      continue;
    }
    limit(left + at, right + at, count, on ? 0 : switchStep_);
  }
}

// Only the level depends on the frame before, so the divisions are left to a vectorised loop.
void Limiter::limit(float* __restrict left, float* __restrict right, std::size_t frames,
                    float disengaging) {
  std::array<float, kChunk> levels;
  auto [age, peak, peakBefore, level] = follower_;
  for (std::size_t i = 0; i < frames; ++i) {
    const float now = std::max(std::abs(left[i]), std::abs(right[i]));
    if (now > kThreshold || level > kThreshold) {
      if (++age > windowFrames_) age = 0, peakBefore = std::exchange(peak, 0);
      peak = std::max(peak, now);
      const double held = std::max(peak, peakBefore);
      level = std::max(held, level * release_ + held * (1 - release_));
    }
    levels[i] = std::max(static_cast<float>(level), kThreshold);
  }
  follower_ = {age, peak, peakBefore, level};

  const float from = engaged_;
  engaged_ = std::max(from - disengaging * static_cast<float>(frames), 0.F);
  const BlockRamp engaged(from, engaged_, frames);
  for (std::size_t i = 0; i < frames; ++i) {
    const float gain = gainFor(levels[i]) * engaged.at(i) + (1 - engaged.at(i));
    left[i] *= gain;
    right[i] *= gain;
  }
}

}  // namespace descant
