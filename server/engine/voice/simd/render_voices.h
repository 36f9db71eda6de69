// The audio of a pass: generator, noise, filters, level and pan. Each generator makes its own copy
// of renderVoices(), so that it is inlined and a patch runs no other's code.
#pragma once

#include "engine/events/simd/event_voices.h"
#include "engine/voice/filters/simd/filters.h"
#include "engine/voice/simd/amplifier.h"
#include "engine/voice/simd/noise.h"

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

// `Generate` is a function object from a GeneratorInput to a GeneratorOutput.
template <class Generate>
bool renderVoices(const Pass& pass, float* left, float* right) {
  bool hasAnyEnded = false;
  VoiceSum sum(pass.scratch, left, right);
  for (std::size_t first = 0; first < pass.voices; first += kVectorLanes) {
    const Block block(lanesFrom(pass, first), pass.oversample);
    if (!needsAudio(block)) continue;
    Noise noise(block);
    TableStream stream;
    const GeneratorOutput raw =
        Generate()({block, noise, filterTakesStream(block) ? &stream : nullptr});
    const Signal filtered = runFilters(block, addNoise(block, noise, raw.signal), stream);
    unsigned ended = raw.ended;
    if (pass.events == nullptr) {
      amplify(block, filtered, sum);
    } else {
      ended |= amplifyEvents(block, filtered, sum);
    }
    if (pass.frames == 0) block.store(block.group.rows.isFresh, all(0));
    for (ended &= (1U << block.count) - 1; ended != 0; ended &= ended - 1) {
      block.group.voices[block.first + std::countr_zero(ended)].ending = VoiceEnding::HasEnded;
      hasAnyEnded = true;
    }
  }
  sum.finish();
  return hasAnyEnded;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
