#include "dsp/effects/dynamics/compressor.h"

#include <algorithm>

#include "dsp/decibels.h"
#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr float kKneeDb = 6;

// How far a level counts as over the threshold.
float throughKnee(float over) {
  const float inKnee = std::clamp(over + kKneeDb / 2, 0.F, kKneeDb);
  return inKnee * inKnee / (2 * kKneeDb) + std::max(over - kKneeDb / 2, 0.F);
}

}  // namespace

void Compressor::start(const EffectSettings& /*settings*/) { wanted_ = reduction_ = 0; }

// Of the way to its target that a value with this time constant goes in a frame.
double Compressor::shareFor(float seconds) const {
  return -std::expm1(-1 / std::max(seconds * rate_, 1e-3));
}

void Compressor::render(const Block& block) {
  const double attack = shareFor(block.to.attack), release = shareFor(block.to.release);
  const BlockRamp threshold(block.from.threshold, block.to.threshold, block.frames);
  const BlockRamp slope(1 - 1 / block.from.ratio, 1 - 1 / block.to.ratio, block.frames);
  const BlockRamp makeUp(block.from.gain, block.to.gain, block.frames);
  for (std::size_t i = 0; i < block.frames; ++i) {
    const float peak = std::max({1e-9F, std::abs(block.dry[0][i]), std::abs(block.dry[1][i])});
    const double asked =
        slope.at(i) * throughKnee(std::log2(peak) / kOctavesPerDecibel - threshold.at(i));
    wanted_ = std::max(asked, wanted_ + release * (asked - wanted_));
    reduction_ += attack * (wanted_ - reduction_);
    const float gain = gainOfDecibels(makeUp.at(i) - static_cast<float>(reduction_));
    for (std::size_t side = 0; side < 2; ++side) block.wet[side][i] = gain * block.dry[side][i];
  }
}

// It stays awake until it has recovered, so that the next note meets what is left.
std::size_t Compressor::longestGap() const {
  return reduction_ > 0.01 ? std::numeric_limits<std::uint32_t>::max() : kMaxEffectFrames;
}

}  // namespace descant
