#include "dsp/effects/dynamics/tremolo.h"

#include <numbers>
#include <utility>

#include "dsp/ramp.h"

namespace descant {

void Tremolo::start(const EffectSettings& settings) {
  cycle_.start(settings);
  depth_ = settings.depth;
  gains_ = {gainOf(0, settings), gainOf(1, settings)};
}

float Tremolo::gainOf(std::size_t side, const EffectSettings& settings) const {
  const double phase = cycle_.phase() + (side == 0 ? 0 : settings.pingpong / 2);
  return 1 - depth_ * static_cast<float>(1 - std::cos(2 * std::numbers::pi * phase)) / 2;
}

void Tremolo::render(const Block& block) {
  cycle_.advance(block.to, block.frames);
  depth_ = approach(depth_, block.to.depth, 0.001F * static_cast<float>(block.frames));
  for (std::size_t side = 0; side < 2; ++side) {
    const float from = std::exchange(gains_[side], gainOf(side, block.to));
    const BlockRamp gain(from, gains_[side], block.frames);
    for (std::size_t i = 0; i < block.frames; ++i)
      block.wet[side][i] = gain.at(i) * block.dry[side][i];
  }
}

}  // namespace descant
