#include "dsp/effects/wet_effect.h"

#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr float kInaudible = 1e-6F;  // -120 dB

void mixIn(float* __restrict dry, const float* __restrict wet, BlockRamp mix, std::size_t frames) {
  for (std::size_t i = 0; i < frames; ++i) dry[i] = (1 - mix.at(i)) * dry[i] + mix.at(i) * wet[i];
}

}  // namespace

void WetEffect::process(const EffectSettings& settings, float* left, float* right,
                        std::size_t frames) {
  if (frames == 0) return;
  if (resting_) {
    start(settings);
    last_ = settings;
    quietFrames_ = longestGap();
    resting_ = false;
  }
  std::array<std::array<float, kMaxEffectFrames>, 2> wet;
  const Block block{last_, settings, {left, right}, {wet[0].data(), wet[1].data()}, frames};
  render(block);
  countQuietFrames(block);

  const BlockRamp mix(last_.mix, settings.mix, frames);
  mixIn(left, block.wet[0], mix, frames);
  mixIn(right, block.wet[1], mix, frames);
  last_ = settings;
}

void WetEffect::rest() { resting_ = true; }

void WetEffect::countQuietFrames(const Block& block) {
  const auto isAudible = [&](std::size_t i) {
    return std::abs(block.dry[0][i]) + std::abs(block.dry[1][i]) + std::abs(block.wet[0][i]) +
               std::abs(block.wet[1][i]) >
           kInaudible;
  };
  std::size_t end = block.frames;
  while (end > 0 && !isAudible(end - 1)) --end;
  quietFrames_ = (end == 0 ? quietFrames_ : 0) + block.frames - end;
}

}  // namespace descant
