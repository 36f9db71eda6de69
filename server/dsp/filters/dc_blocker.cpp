#include "dsp/filters/dc_blocker.h"

#include <cmath>
#include <numbers>

namespace descant {
namespace {

using Sides [[gnu::vector_size(16)]] = double;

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
  Sides offset = {offset_[0], offset_[1]};
  // The mean of the offset before and after makes the gain exactly 1 at high frequencies.
  const auto output = [&](std::size_t i, Sides x, Sides after) {
    const Sides y = x - (offset + after) * 0.5;
    left[i] = static_cast<float>(y[0]);
    right[i] = static_cast<float>(y[1]);
    offset = after;
  };
  // Two frames a step, the second of which does not wait for the first.
  std::size_t i = 0;
  for (; i + 1 < frames; i += 2) {
    const Sides first = {left[i], right[i]}, second = {left[i + 1], right[i + 1]};
    const Sides afterBoth = offset * (kept * kept) + (first * (kept * taken) + second * taken);
    output(i, first, offset * kept + first * taken);
    output(i + 1, second, afterBoth);
  }
  if (i < frames) {
    const Sides last = {left[i], right[i]};
    output(i, last, offset * kept + last * taken);
  }
  offset_ = {unlessNegligible(offset[0]), unlessNegligible(offset[1])};
}

}  // namespace descant
