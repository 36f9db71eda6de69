#include "dsp/effects/dynamics/drive.h"

#include "dsp/decibels.h"
#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr double kDriveLagHertz = 4000;
constexpr float kDriveOctaves = 5;

}  // namespace

Drive::Drive(double rate)
    : rate_(rate),
      lag_(static_cast<float>(std::exp(-2 * std::numbers::pi * kDriveLagHertz / rate))) {}

void Drive::start(const EffectSettings& /*settings*/) { sides_ = {}; }

void Drive::render(const Block& block) {
  const BlockRamp boost(std::exp2(kDriveOctaves * block.from.drive),
                        std::exp2(kDriveOctaves * block.to.drive), block.frames);
  const BlockRamp gain(gainOfDecibels(block.from.gain), gainOfDecibels(block.to.gain),
                       block.frames);
  const BlockRamp pole(poleForDamping(block.from.damping, rate_),
                       poleForDamping(block.to.damping, rate_), block.frames);
  auto sides = sides_;  // a copy stays in registers
  for (std::size_t i = 0; i < block.frames; ++i) {
    const float curve = 2 * std::abs(boost.at(i) * boost.at(i) - 1);
    for (std::size_t n = 0; n < 2; ++n) {
      Side& side = sides[n];
      const float x = block.dry[n][i];
      const float power = side.power[1].process(side.power[0].process(x * x, lag_), lag_);
      const float driven = x * boost.at(i) / std::sqrt(1 + curve * power);
      block.wet[n][i] = gain.at(i) * side.tone.process(driven, pole.at(i));
    }
  }
  sides_ = sides;
}

std::size_t Drive::longestGap() const { return kMaxEffectFrames; }

}  // namespace descant
