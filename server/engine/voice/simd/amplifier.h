// The last stage of a voice: velocity, envelope 1, level, fades and pan.
#pragma once

#include "dsp/waves/simd/shapes.h"
#include "engine/voice/simd/voice_sum.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct SideRamps {
  Ramp left, right;
};

HWY_INLINE Vector velocityGain(const Block& block) {
  const Vector velocity = block.load(block.group.rows.sources[source::kVelocity]);
  const Vector sensitivity = block.parameter(param::voice<"velocity">());
  return hn::MulAdd(sensitivity, velocity * velocity, all(1) - sensitivity);
}

// Moves the voices' fades on by a pass, and applies them.
HWY_INLINE Vector faded(const Block& block, Vector gain) {
  if (!block.pass.isFading) return gain;
  VoiceRows& rows = block.group.rows;
  const Vector frames = all(static_cast<float>(block.pass.frames));
  const Vector fade =
      clamp(hn::MulAdd(block.load(rows.fadeStep), frames, block.load(rows.fade)), 0, 1);
  block.store(rows.fade, fade);
  return gain * fade;
}

// As Block::follow, but 0 in the lanes that have no voice.
HWY_INLINE Ramp heardRamp(const Block& block, Row& row, Vector target) {
  const Ramp ramp = block.follow(row, target);
  return {hn::IfThenElseZero(block.occupied(), ramp.value),
          hn::IfThenElseZero(block.occupied(), ramp.step)};
}

// `pan` is added to voice/pan. The sides of a stereo signal never cross.
HWY_INLINE SideRamps panned(const Block& block, Vector gain, Vector pan) {
  VoiceRows& rows = block.group.rows;
  pan = clamp(block.parameter(param::voice<"pan">()) + pan, -1, 1);
  const Vector position = hn::MulAdd(pan, all(0.5F), all(0.5F));
  const auto law = block.pass.parameters.as<FadeLaw>(param::part<"pan_law">());
  return {heardRamp(block, rows.leftGain, gain * fadeGain(law, all(1) - position)),
          heardRamp(block, rows.rightGain, gain * fadeGain(law, position))};
}

HWY_INLINE void amplify(const Block& block, Signal voices, VoiceSum& sum) {
  VoiceRows& rows = block.group.rows;
  Vector gain = velocityGain(block);
  gain *= block.load(rows.sources[source::kFirstEnvelope]) * block.load(rows.gain);
  gain *= block.parameter(param::voice<"level">());
  const SideRamps ramps = panned(block, faded(block, gain), block.load(rows.pan));
  sum.add(block, voices, ramps.left, ramps.right);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
