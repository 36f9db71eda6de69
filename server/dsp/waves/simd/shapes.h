// Straight-line waves and the laws of crossfades and pans.
#pragma once

#include "dsp/simd/math.h"
#include "dsp/waves/wave.h"
#include "protocol/parameters/parameter_spec.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// One of the Exact kinds, at x in 0..1, in phase with its Fourier series.
template <class V>
HWY_INLINE V exactWave(WaveKind kind, V x) {
  switch (kind) {
    case WaveKind::ExactSaw:
      return hn::NegMulAdd(x, all<V>(2), all<V>(1));
    case WaveKind::ExactRamp:
      return hn::MulAdd(x, all<V>(2), all<V>(-1));
    case WaveKind::ExactSquare:
      return hn::IfThenElse(x < all<V>(0.5F), all<V>(1), all<V>(-1));
    default:
      return hn::NegMulAdd(hn::Abs(centred(x - all<V>(0.25F))), all<V>(4), all<V>(1));
  }
}

// The gain of the side that `position`, in 0..1, moves towards. The other has 1 - position.
template <class V>
HWY_INLINE V fadeGain(FadeLaw law, V position) {
  if (law == FadeLaw::Sine) return sine(position * all<V>(0.25F));
  return law == FadeLaw::Sqrt ? hn::Sqrt(position) : position;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
