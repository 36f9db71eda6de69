#pragma once

#include "engine/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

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
    fold(scratch_.left.data(), left_);
    fold(scratch_.right.data(), right_);
    stride_ = 0;
  }

 private:
  HWY_NOINLINE void fold(float* lanes, float* bus) const {
#if HWY_TARGET != HWY_SCALAR
    for (std::size_t size = frames_ * stride_ / 2; size >= frames_ && size > 0; size /= 2) {
      for (std::size_t at = 0; at < size; at += kVectorLanes) {
        const Vector low = hn::Load(kFloats, lanes + 2 * at);
        const Vector high = hn::Load(kFloats, lanes + 2 * at + kVectorLanes);
        hn::Store(hn::ConcatEven(kFloats, high, low) + hn::ConcatOdd(kFloats, high, low), kFloats,
                  lanes + at);
      }
    }
#endif
    for (std::size_t at = 0; at < frames_; at += kVectorLanes) {
      const auto within = hn::FirstN(kFloats, HWY_MIN(frames_ - at, kVectorLanes));
      const Vector sum = hn::IfThenElseZero(within, hn::Load(kFloats, lanes + at));
      hn::Store(hn::Load(kFloats, bus + at) + sum, kFloats, bus + at);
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
