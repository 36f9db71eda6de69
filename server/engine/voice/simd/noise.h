// The voices' coloured noise, made when something first asks for it.
#pragma once

#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class Noise {
 public:
  HWY_INLINE explicit Noise(const Block& block) : block_(block) {}

  HWY_INLINE const float* samples() {
    if (samples_ == nullptr) render();
    return samples_;
  }

 private:
  HWY_NOINLINE void render() {
    const NoiseFilter& filter = block_.pass.noise;
    NoiseRows& rows = block_.group.rows.noise;
    float* const out = block_.pass.scratch.noise.data();
    float* const white = filter.sections == 0 ? out : block_.pass.scratch.whiteNoise.data();
    samples_ = out;

    const PhaseVector start = block_.load(rows.counter);
    block_.store(rows.counter, start + hn::Set(kPhases, static_cast<std::uint32_t>(block_.frames)));
    const Ramp times = block_.times();
    const PhaseVector step = hn::BitCast(kPhases, hn::ConvertTo(kInts, times.step));
    PhaseVector counter = block_.spread(start);
    counter += hn::BitCast(kPhases, hn::ConvertTo(kInts, times.value));
    for (std::size_t at = 0; at < block_.size; at += kVectorLanes, counter += step) {
      hn::Store(hashToNoise(counter) * all(filter.gain), kFloats, white + at);
    }
    if (filter.sections == 0) return;

    for (std::size_t at = 0; at < block_.size; at += block_.stride) {
      Vector x = block_.loadFrame(white, at);
      for (std::size_t n = 0; n < filter.sections; ++n) {
        const Vector y = x + block_.load(rows.sections[n]);
        block_.store(rows.sections[n],
                     hn::MulSub(y, all(filter.poles[n]), x * all(filter.zeros[n])));
        x = y;
      }
      hn::StoreU(x, kFloats, out + at);
    }
  }

  const Block& block_;
  const float* samples_ = nullptr;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
