#include "dsp/dc_blocker.h"

#include <cmath>
#include <numbers>

namespace descant {
namespace {

constexpr double kOffsetFadeSeconds = 0.005;

double unlessNegligible(double offset) { return std::abs(offset) < 1e-10 ? 0 : offset; }

}  // namespace

DcBlocker::DcBlocker(double rate)
    : tracking_(-std::expm1(-2 * std::numbers::pi * kCorner / rate)),
      fading_(std::exp(-1 / (kOffsetFadeSeconds * rate))) {}

void DcBlocker::process(float* left, float* right, std::size_t frames, bool on) {
  if (!on && isAtRest()) return;
  const double kept = on ? 1 - tracking_ : fading_;
  const double taken = on ? tracking_ : 0;
  const auto block = [=](float& sample, double& offset) {
    const double before = offset;
    offset = kept * offset + taken * sample;
    // The mean of the two makes the gain exactly 1 at high frequencies.
    sample = static_cast<float>(sample - (before + offset) / 2);
  };
  for (std::size_t i = 0; i < frames; ++i) {
    block(left[i], offset_[0]);
    block(right[i], offset_[1]);
  }
  for (double& offset : offset_) offset = unlessNegligible(offset);
}

}  // namespace descant
