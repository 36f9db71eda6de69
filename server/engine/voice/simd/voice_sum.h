// Adds voices to a left and a right buffer. Blocks of one stride are added lane by lane, and the
// lanes are folded together only once for all of them.
#pragma once

#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Adds to the vector at `at`, but only to its frames that are below `frames`.
HWY_INLINE void addWithin(Vector x, float* out, std::size_t at, std::size_t frames) {
  x = hn::IfThenElseZero(hn::FirstN(kFloats, HWY_MIN(frames - at, kVectorLanes)), x);
  hn::StoreU(hn::LoadU(kFloats, out + at) + x, kFloats, out + at);
}

class VoiceSum {
 public:
  HWY_INLINE VoiceSum(Scratch& scratch, float* left, float* right)
      : scratch_(scratch), left_(left), right_(right) {}

  // The gains are by frames.
  HWY_INLINE void add(const Block& block, Signal voices, const Ramp& leftGain,
                      const Ramp& rightGain) {
    if (stride_ != 0 && block.stride != stride_) finish();
    float* const left = scratch_.left.data();
    float* const right = scratch_.right.data();
    const float* leftSum = stride_ == 0 ? scratch_.silence.data() : left;
    const float* rightSum = stride_ == 0 ? scratch_.silence.data() : right;
    stride_ = block.stride;
    frames_ = block.frames;
    Ramp l = block.byVectors(leftGain), r = block.byVectors(rightGain);
    for (std::size_t first = 0, size = block.size; first < size; first += kUnrolledSize) {
#pragma GCC unroll 4
      for (std::size_t n = 0; n < kUnroll; ++n) {
        const std::size_t at = first + n * kVectorLanes;
        const Vector x = hn::Load(kFloats, voices.left + at);
        const Vector y = voices.right == nullptr ? x : hn::Load(kFloats, voices.right + at);
        hn::Store(hn::MulAdd(x, l.next(), hn::Load(kFloats, leftSum + at)), kFloats, left + at);
        hn::Store(hn::MulAdd(y, r.next(), hn::Load(kFloats, rightSum + at)), kFloats, right + at);
      }
    }
  }

  HWY_NOINLINE void finish() {
    if (stride_ == 0) return;
    fold<kVectorLanes>();
    stride_ = 0;
  }

 private:
  // The sums of a vector's worth of frames.
  template <std::size_t Stride, class V = Vector>
  HWY_INLINE static V sumsOf(const float* lanes) {
    if constexpr (Stride == 1) {
      return hn::Load(kFloats, lanes);
    } else {
      const V low = sumsOf<Stride / 2, V>(lanes);
      const V high = sumsOf<Stride / 2, V>(lanes + Stride / 2 * kVectorLanes);
      return ConcatEven(Floats(), high, low) + ConcatOdd(Floats(), high, low);
    }
  }

  template <std::size_t Stride>
  HWY_INLINE void fold() const {
    if constexpr (Stride > 1) {
      if (stride_ < Stride) return fold<Stride / 2>();
    }
    const float* const left = scratch_.left.data();
    const float* const right = scratch_.right.data();
    for (std::size_t at = 0, frames = frames_; at < frames; at += kVectorLanes) {
      addWithin(sumsOf<Stride>(left + at * Stride), left_, at, frames);
      addWithin(sumsOf<Stride>(right + at * Stride), right_, at, frames);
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
