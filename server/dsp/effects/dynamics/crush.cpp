#include "dsp/effects/dynamics/crush.h"

#include <algorithm>
#include <cmath>

namespace descant {

void Crush::start(const EffectSettings& /*settings*/) { untilNext_ = 0; }

void Crush::render(const Block& block) {
  // The rate comes from its logarithm. Rounded, one that divides the engine's does so exactly.
  const double step = std::min(1.0, std::round(block.to.sampleRate) / rate_);
  const float steps = std::exp2(block.to.bits - 1);
  for (std::size_t i = 0; i < block.frames; ++i) {
    const bool isDue = untilNext_ < step / 2;
    untilNext_ += (isDue ? 1 : 0) - step;
    for (std::size_t side = 0; side < 2; ++side) {
      if (isDue) held_[side] = std::round(block.dry[side][i] * steps) / steps;
      block.wet[side][i] = held_[side];
    }
  }
}

std::size_t Crush::longestGap() const { return kMaxEffectFrames; }

}  // namespace descant
