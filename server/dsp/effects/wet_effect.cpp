#include "dsp/effects/wet_effect.h"

#include <algorithm>
#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr float kInaudible = 1e-5F;  // -100 dB
constexpr double kSleepSeconds = 2;
constexpr double kWakeSeconds = 0.02;

void mixIn(float* __restrict dry, const float* __restrict wet, BlockRamp mix, std::size_t frames) {
  for (std::size_t i = 0; i < frames; ++i) dry[i] = (1 - mix.at(i)) * dry[i] + mix.at(i) * wet[i];
}

}  // namespace

void WetEffect::process(const EffectSettings& settings, float* left, float* right,
                        std::size_t frames) {
  if (frames == 0 || sleepsThrough(settings, frames)) return;
  if (resting_) {
    start(settings);
    last_ = settings;
    if (wakeLeft_ > 0) last_.mix = 0;
    highestMix_ = 0;
    quietFrames_ = longestGap();
    resting_ = false;
  }
  std::array<std::array<float, kMaxEffectFrames>, 2> wet;
  const Block block{last_, settings, {left, right}, {wet[0].data(), wet[1].data()}, frames};
  wakeLeft_ > 0 ? renderWaking(block) : render(block);
  highestMix_ = std::max(highestMix_, settings.mix);
  countQuietFrames(block);

  const BlockRamp mix(last_.mix, settings.mix, frames);
  mixIn(left, block.wet[0], mix, frames);
  mixIn(right, block.wet[1], mix, frames);
  last_ = settings;
}

void WetEffect::rest() {
  resting_ = true;
  wakeLeft_ = 0;
}

void WetEffect::sleepWhileUnheard(double rate) {
  framesToSleep_ = static_cast<std::size_t>(kSleepSeconds * rate);
  framesToWake_ = static_cast<std::size_t>(kWakeSeconds * rate);
}

bool WetEffect::sleepsThrough(const EffectSettings& settings, std::size_t frames) {
  if (settings.mix > 0 || framesToSleep_ == 0) {
    unheardFrames_ = 0;
    return false;
  }
  if (!resting_ && unheardFrames_ < framesToSleep_) {
    unheardFrames_ += frames;
    return false;
  }
  resting_ = true;
  wakeLeft_ = framesToWake_;
  return true;
}

// Fades the input in, since it is met in mid-sound.
void WetEffect::renderWaking(Block block) {
  std::array<std::array<float, kMaxEffectFrames>, 2> faded{};
  for (std::size_t i = 0; i < block.frames; ++i) {
    if (wakeLeft_ > 0) --wakeLeft_;
    const float gain =
        smoothStep(1 - static_cast<float>(wakeLeft_) / static_cast<float>(framesToWake_));
    for (std::size_t side = 0; side < 2; ++side) faded[side][i] = gain * block.dry[side][i];
  }
  block.dry = {faded[0].data(), faded[1].data()};
  render(block);
}

void WetEffect::countQuietFrames(const Block& block) {
  const auto isAudible = [&](std::size_t i) {
    const float dry = std::abs(block.dry[0][i]) + std::abs(block.dry[1][i]);
    const float wet = std::abs(block.wet[0][i]) + std::abs(block.wet[1][i]);
    return dry + highestMix_ * wet > kInaudible;
  };
  std::size_t end = block.frames;
  while (end > 0 && !isAudible(end - 1)) --end;
  quietFrames_ = (end == 0 ? quietFrames_ : 0) + block.frames - end;
}

}  // namespace descant
