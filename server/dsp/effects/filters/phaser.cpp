#include "dsp/effects/filters/phaser.h"

#include <algorithm>
#include <numbers>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr double kPhaserOctaves = 2.5;  // to either side, at full depth
constexpr float kMostPhaserFeedback = 0.9F;

}  // namespace

void Phaser::start(const EffectSettings& settings) {
  cycle_.start(settings);
  for (std::size_t n = 0; n < 2; ++n) sides_[n] = {.coefficient = coefficientOf(n, settings)};
}

// Of a trapezoidal one-pole, which stays bounded however fast this moves.
float Phaser::coefficientOf(std::size_t side, const EffectSettings& settings) const {
  using std::numbers::pi;
  const double sweep = std::sin(2 * pi * (cycle_.phase() + (side == 0 ? 0 : 0.25)));
  const double hertz = settings.frequency * std::exp2(kPhaserOctaves * settings.depth * sweep);
  const double tangent = std::tan(pi * std::min(hertz / rate_, 0.45));
  return static_cast<float>(tangent / (1 + tangent));
}

void Phaser::render(const Block& block) {
  cycle_.advance(block.to, block.frames);
  const float from = kMostPhaserFeedback * block.from.feedback;
  const float to = kMostPhaserFeedback * block.to.feedback;
  const BlockRamp feedback(from, to, block.frames);
  // Makes up for the power that the resonances add.
  const BlockRamp input(std::sqrt(1 - from * from), std::sqrt(1 - to * to), block.frames);
  auto sides = sides_;  // a copy stays in registers
  std::array<BlockRamp, 2> coefficients;
  for (std::size_t n = 0; n < 2; ++n) {
    sides[n].coefficient = coefficientOf(n, block.to);
    coefficients[n] = {sides_[n].coefficient, sides[n].coefficient, block.frames};
  }
  for (std::size_t i = 0; i < block.frames; ++i) {
    for (std::size_t n = 0; n < 2; ++n) {
      const float twice = 2 * coefficients[n].at(i);
      float x = input.at(i) * block.dry[n][i] + feedback.at(i) * sides[n].last;
      for (float& state : sides[n].states) {
        const float error = x - state;
        x = state + (twice - 1) * error;
        state += twice * error;
      }
      block.wet[n][i] = sides[n].last = x;
    }
  }
  sides_ = sides;
}

std::size_t Phaser::longestGap() const { return static_cast<std::size_t>(0.05 * rate_); }

}  // namespace descant
