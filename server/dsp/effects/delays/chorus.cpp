#include "dsp/effects/delays/chorus.h"

#include <numbers>

namespace descant {
namespace {

// Milliseconds. They differ between the sides, which keeps a mono input wide at any depth.
constexpr std::array<std::array<float, 2>, 2> kChorusDelays{{{9.1F, 15.7F}, {10.9F, 14.3F}}};
constexpr float kChorusSwing = 3;
constexpr float kLongestChorus = 19;

}  // namespace

Chorus::Chorus(double rate)
    : framesPerMs_(static_cast<float>(rate / 1000)),
      sweep_(rate),
      lines_{DelayLine(longestGap()), DelayLine(longestGap())} {}

void Chorus::start(const EffectSettings& settings) {
  sweep_.start(settings);
  for (DelayLine& line : lines_) line.clear();
}

void Chorus::render(const Block& block) {
  constexpr float kEqualPower = std::numbers::sqrt2_v<float> / 2;
  sweep_.follow(block.to);
  for (std::size_t i = 0; i < block.frames; ++i) {
    const std::array<float, 2> sweep = sweep_.next();
    for (std::size_t side = 0; side < 2; ++side) {
      const float swing = side == 0 ? kChorusSwing : -kChorusSwing;
      const auto copy = [&](std::size_t n) {
        return lines_[side].readBetween(framesPerMs_ * (kChorusDelays[side][n] + swing * sweep[n]));
      };
      block.wet[side][i] = kEqualPower * (copy(0) + copy(1));
      lines_[side].write(block.dry[side][i]);
    }
  }
}

std::size_t Chorus::longestGap() const {
  return static_cast<std::size_t>(kLongestChorus * framesPerMs_);
}

}  // namespace descant
