#pragma once

#include "engine/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Adds to the vector at `at`, but only to its frames that are below `frames`.
HWY_INLINE void addWithin(Vector x, float* out, std::size_t at, std::size_t frames) {
  x = hn::IfThenElseZero(hn::FirstN(kFloats, HWY_MIN(frames - at, kVectorLanes)), x);
  hn::StoreU(hn::LoadU(kFloats, out + at) + x, kFloats, out + at);
}

inline void addRamped(const BusBuffer& in, float* out, std::size_t frames, float from, float to) {
  const Ramp byFrames(all(from), all((to - from) / static_cast<float>(frames)));
  Ramp gain(byFrames.at(hn::ConvertTo(kFloats, laneNumbers())), byFrames.step * all(kVectorLanes));
  for (std::size_t at = 0; at < frames; at += kVectorLanes) {
    addWithin(hn::Load(kFloats, in.data() + at) * gain.next(), out, at, frames);
  }
}

// Sums voices into a stereo bus. Blocks of one stride are added lane by lane, and the lanes are
// folded together only once for all of them.
class Mixer {
 public:
  HWY_INLINE Mixer(Scratch& scratch, float* left, float* right)
      : scratch_(scratch), left_(left), right_(right) {}

  // The gains are by frames.
  HWY_INLINE void add(const Block& block, const float* voices, const Ramp& leftGain,
                      const Ramp& rightGain) {
    if (block.stride != stride_) finish();
    float* const left = scratch_.left.data();
    float* const right = scratch_.right.data();
    const float* leftSum = stride_ == 0 ? scratch_.silence.data() : left;
    const float* rightSum = stride_ == 0 ? scratch_.silence.data() : right;
    stride_ = block.stride;
    frames_ = block.frames;
    Ramp l = block.byVectors(leftGain), r = block.byVectors(rightGain);
    for (std::size_t at = 0, size = block.size; at < size; at += kVectorLanes) {
      const Vector x = hn::Load(kFloats, voices + at);
      hn::Store(hn::MulAdd(x, l.next(), hn::Load(kFloats, leftSum + at)), kFloats, left + at);
      hn::Store(hn::MulAdd(x, r.next(), hn::Load(kFloats, rightSum + at)), kFloats, right + at);
    }
  }

  HWY_INLINE void finish() {
    if (stride_ == 0) return;
    fold();
    stride_ = 0;
  }

 private:
  HWY_NOINLINE void fold() const {
    float* const sides[] = {scratch_.left.data(), scratch_.right.data()};
    float* const buses[] = {left_, right_};
    const std::size_t frames = frames_;
#if HWY_TARGET != HWY_SCALAR
    for (std::size_t size = frames * stride_ / 2; size >= frames && size > 0; size /= 2) {
      for (std::size_t at = 0; at < size; at += kVectorLanes) {
        for (float* lanes : sides) {
          const Vector low = hn::Load(kFloats, lanes + 2 * at);
          const Vector high = hn::Load(kFloats, lanes + 2 * at + kVectorLanes);
          const Vector sum = hn::ConcatEven(kFloats, high, low) + hn::ConcatOdd(kFloats, high, low);
          hn::Store(sum, kFloats, lanes + at);
        }
      }
    }
#endif
    for (std::size_t at = 0; at < frames; at += kVectorLanes) {
      for (const std::size_t side : {0, 1})
        addWithin(hn::Load(kFloats, sides[side] + at), buses[side], at, frames);
    }
  }

  Scratch& scratch_;
  float* left_;
  float* right_;
  std::size_t stride_ = 0;  // 0 while nothing waits to be folded
  std::size_t frames_ = 0;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
