// The samples that go through an oscillator together, one stage after another: a whole block, or a
// single frame where feedback needs each output for the next phase. A stage works in place.
#pragma once

#include "engine/generators/operators/operator_state.h"
#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct SampleRun {
  // A packed vector overhangs the block, and ramps must not follow it there.
  HWY_INLINE Vector time(std::size_t at) const {
    return hn::Min(hn::Load(kFloats, times + at), all(lastTime));
  }

  // Sets each vector of `out` to function(the vector of `in`, its place).
  template <class Function>
  HWY_INLINE void map(const float* in, float* out, Function function) const {
    for (std::size_t at = 0, end = size; at < end; at += kVectorLanes) {
      hn::Store(function(hn::Load(kFloats, in + at), at), kFloats, out + at);
    }
  }

  HWY_INLINE void copy(const float* in, float* out) const {
    map(in, out, [](Vector x, std::size_t) HWY_ATTR { return x; });
  }

  // Its part of the block's side signal. With feedback that is not aligned.
  HWY_INLINE float* side() const { return scratch.work[buffer::Side].data() + first; }

  std::size_t size;    // floats
  const float* times;  // the frame of each
  float lastTime;
  std::size_t first;  // where it starts in the block's buffers
  Scratch& scratch;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
