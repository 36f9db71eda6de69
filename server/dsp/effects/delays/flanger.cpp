#include "dsp/effects/delays/flanger.h"

#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

// The delay is kFlangerCentre * (1 + kFlangerSwing * sweep)^2, from 0.18 to 5.8 ms. The square
// moves the notches about evenly in pitch.
constexpr double kFlangerCentre = 0.002;
constexpr float kFlangerSwing = 0.7F;
constexpr float kMostFlangerFeedback = 0.95F;

}  // namespace

Flanger::Flanger(double rate)
    : rate_(rate), sweep_(rate), lines_{DelayLine(longestGap()), DelayLine(longestGap())} {}

void Flanger::start(const EffectSettings& settings) {
  sweep_.start(settings);
  for (DelayLine& line : lines_) line.clear();
  dampers_ = {};
}

void Flanger::render(const Block& block) {
  const float from = kMostFlangerFeedback * block.from.feedback;
  const float to = kMostFlangerFeedback * block.to.feedback;
  const BlockRamp feedback(from, to, block.frames);
  // Makes up for the power that the resonances add.
  const BlockRamp input(std::sqrt(1 - from * from), std::sqrt(1 - to * to), block.frames);
  const BlockRamp pole(poleForDamping(block.from.damping, rate_),
                       poleForDamping(block.to.damping, rate_), block.frames);
  const auto centre = static_cast<float>(kFlangerCentre * rate_);

  sweep_.follow(block.to);
  for (std::size_t i = 0; i < block.frames; ++i) {
    const std::array<float, 2> sweep = sweep_.next();
    for (std::size_t side = 0; side < 2; ++side) {
      const float root = 1 + kFlangerSwing * sweep[side];
      const float tap = lines_[side].readBetween(centre * root * root);
      const float wet = block.wet[side][i] = dampers_[side].process(tap, pole.at(i));
      lines_[side].write(input.at(i) * block.dry[side][i] + feedback.at(i) * wet);
    }
  }
}

std::size_t Flanger::longestGap() const {
  return static_cast<std::size_t>(3 * kFlangerCentre * rate_) + 2;
}

}  // namespace descant
