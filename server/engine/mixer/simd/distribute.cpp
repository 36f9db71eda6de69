// Adds a strip's input to its destinations.
#include "engine/mixer/mix_buffers.h"
#include "engine/voice/simd/voice_sum.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

HWY_INLINE void addRamped(const float* in, float* out, std::size_t frames, float from, float to) {
  const Ramp byFrames(all(from), all((to - from) / static_cast<float>(frames)));
  Ramp gain(byFrames.at(hn::ConvertTo(kFloats, laneNumbers())), byFrames.step * all(kVectorLanes));
  for (std::size_t at = 0; at < frames; at += kVectorLanes) {
    addWithin(hn::Load(kFloats, in + at) * gain.next(), out, at, frames);
  }
}

HWY_INLINE void addWholeTick(const float* in, float* out, float gain) {
#pragma GCC unroll 8
  for (std::size_t at = 0; at < kLongestTick; at += kVectorLanes) {
    hn::Store(hn::MulAdd(hn::Load(kFloats, in + at), all(gain), hn::Load(kFloats, out + at)),
              kFloats, out + at);
  }
}

// The first tap is an output. It never takes the short cut, which rounds differently, so that a
// strip at its defaults changes no bit of a sound.
void distribute(const StripInput& input, std::span<const Tap> taps, std::size_t offset) {
  const std::size_t frames = input.frames;
  for (const Tap& tap : taps) {
    tap.to->isUsed = true;
    for (std::size_t side = 0; side < 2; ++side) {
      const float* in = side == 0 ? input.left : input.right;
      float* out = (side == 0 ? tap.to->left : tap.to->right).data() + offset;
      const float from = input.start[side] * tap.start[side], to = input.end[side] * tap.end[side];
      if (&tap != taps.data() && frames == kLongestTick && from == to) {
        addWholeTick(in, out, to);
      } else {
        addRamped(in, out, frames, from, to);
      }
    }
  }
  for (std::size_t at = 0; at < frames; at += kVectorLanes) {
    hn::Store(all(0), kFloats, input.left + at);
    hn::Store(all(0), kFloats, input.right + at);
  }
}

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace descant {

template <>
Distribute distributeFunction(HWY_NAMESPACE::ThisPath) {
  return HWY_NAMESPACE::distribute;
}

}  // namespace descant
