// The audio of a pass: generator, noise, filters, level and pan. Each generator makes its own copy
// of renderVoices(), so that it is inlined and a patch runs no other's code.
#pragma once

#include "dsp/waves/simd/shapes.h"
#include "engine/voice/simd/filters.h"
#include "engine/voice/simd/noise.h"
#include "engine/voice/simd/voice_sum.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// The voices' frequencies are in VoiceRows::hertz. A block of no frames only sets starting values.
struct GeneratorInput {
  const Block& block;
  Noise& noise;
  TableStream* stream;  // if not null, a mono generator may fill it in place of its signal
};

struct GeneratorOutput {
  Signal signal;
  unsigned ended = 0;  // bit n: the block's voice n has ended by itself, and is silent from now on
};

HWY_INLINE Signal addNoise(const Block& block, Noise& noise, Signal voices) {
  if (block.pass.parameters.isAlways(param::noise<"level">(), 0)) return voices;
  const Ramp level = block.follow(block.group.rows.noise.level, param::noise<"level">());
  if (level.isZero()) return voices;
  const float* samples = noise.samples();
  const auto addTo = [&](const float* in, float* out) HWY_ATTR {
    Ramp gain = block.byVectors(level);
    for (std::size_t at = 0; at < block.size; at += kVectorLanes) {
      const Vector x = hn::Load(kFloats, samples + at);
      hn::Store(hn::MulAdd(x, gain.next(), hn::Load(kFloats, in + at)), kFloats, out + at);
    }
    return out;
  };
  auto& out = block.pass.scratch.voice;
  return {addTo(voices.left, out[0].data()),
          voices.right == nullptr ? nullptr : addTo(voices.right, out[1].data())};
}

// Applies velocity, envelope 1, fades and pan. The sides of a stereo signal never cross.
HWY_INLINE void amplify(const Block& block, Signal voices, VoiceSum& sum) {
  VoiceRows& rows = block.group.rows;
  const Vector velocity = block.load(rows.sources[source::kVelocity]);
  const Vector sensitivity = block.parameter(param::voice<"velocity">());
  Vector gain = hn::MulAdd(sensitivity, velocity * velocity, all(1) - sensitivity);
  gain *= block.load(rows.sources[source::kFirstEnvelope]) * block.load(rows.gain);
  gain *= block.parameter(param::voice<"level">());
  if (block.pass.isFading) {
    const Vector frames = all(static_cast<float>(block.pass.frames));
    const Vector fade =
        clamp(hn::MulAdd(block.load(rows.fadeStep), frames, block.load(rows.fade)), 0, 1);
    block.store(rows.fade, fade);
    gain *= fade;
  }
  const Vector pan = clamp(block.parameter(param::voice<"pan">()) + block.load(rows.pan), -1, 1);
  const Vector position = hn::MulAdd(pan, all(0.5F), all(0.5F));
  const auto law = block.pass.parameters.as<FadeLaw>(param::part<"pan_law">());
  const auto side = [&](Row& row, Vector share) HWY_ATTR {
    const Ramp ramp = block.follow(row, gain * fadeGain(law, share));
    return Ramp(hn::IfThenElseZero(block.occupied(), ramp.value),
                hn::IfThenElseZero(block.occupied(), ramp.step));
  };
  sum.add(block, voices, side(rows.leftGain, all(1) - position), side(rows.rightGain, position));
}

// `Generate` is a function object from a GeneratorInput to a GeneratorOutput.
template <class Generate>
bool renderVoices(const Pass& pass, float* left, float* right) {
  const auto oversample = pass.parameters.as<std::size_t>(param::voice<"oversample">());
  bool hasAnyEnded = false;
  VoiceSum sum(pass.scratch, left, right);
  for (std::size_t first = 0; first < pass.voices; first += kVectorLanes) {
    const Block block(lanesFrom(pass, first), oversample);
    if (!needsAudio(block)) continue;
    Noise noise(block);
    TableStream stream;
    const GeneratorOutput raw =
        Generate()({block, noise, filterTakesStream(block) ? &stream : nullptr});
    amplify(block, runFilters(block, addNoise(block, noise, raw.signal), stream), sum);
    if (pass.frames == 0) block.store(block.group.rows.isFresh, all(0));
    for (unsigned ended = raw.ended & ((1U << block.count) - 1); ended != 0; ended &= ended - 1) {
      block.group.voices[block.first + std::countr_zero(ended)].event = VoiceEvent::HasEnded;
      hasAnyEnded = true;
    }
  }
  sum.finish();
  return hasAnyEnded;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
