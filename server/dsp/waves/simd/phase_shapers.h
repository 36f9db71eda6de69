// Functions between an accumulator and a wave, after S. Novák (2018). They take phases in 0..1.
#pragma once

#include <numbers>

#include "dsp/simd/math.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

HWY_INLINE Vector reversedPhase(Vector x) {
  return hn::IfThenElse(x < all(0.5F), all(0.5F) - x, x);
}

// The mean of wrap(x + i * beat) over i = -pairs..pairs.
HWY_INLINE Vector unisonPhase(Vector x, Vector beat, int pairs) {
  Vector jumps = all(0);
  Vector shift = all(0);
  for (int i = 0; i < pairs; ++i) {
    shift += beat;
    const Vector distance = hn::Abs(centred(shift));
    jumps += hn::IfThenElseZero(x < distance, all(1));
    jumps -= hn::IfThenElseZero(x >= all(1) - distance, all(1));
  }
  return hn::MulAdd(jumps, all(1.F / static_cast<float>(2 * pairs + 1)), x);
}

// Makes a sine follow y = sin(2 pi x + m sqrt(1 - y^2) - m): a cubic guess at y on either side of
// its peak, then one weighted fixed-point step.
HWY_INLINE Vector shapedPhase(Vector x, Vector m) {
  constexpr float kPi = std::numbers::pi_v<float>;
  const Vector half = hn::IfThenElseZero(x >= all(0.5F), all(0.5F));
  const Vector halfU = x - half;
  const Vector u = halfU + halfU;
  const Vector d = hn::MulAdd(m, all(1 / kPi), all(0.5F));
  const Vector l = all(1) - d;
  const Vector mSquared = m * m;
  const Vector ls = l * mSquared * mSquared * all(-10.6736F);
  const auto rises = u < d;

  // Both cubics, in the share z of their own stretch.
  const Vector z = hn::IfThenElse(rises, u, u - d) / hn::IfThenElse(rises, d, l);
  const Vector piD = d * all(kPi), piL = l * all(kPi);
  const Vector cube = hn::IfThenElse(rises, piD - all(2), all(2) + ls - piL);
  const Vector square = hn::IfThenElse(rises, all(3) - piD - piD, piL - ls - ls - all(3));
  const Vector linear = hn::IfThenElse(rises, piD, ls);
  const Vector guess = hn::MulAdd(hn::MulAdd(hn::MulAdd(cube, z, square), z, linear), z,
                                  hn::IfThenZeroElse(rises, all(1)));

  const Vector depth = m * all(0.5F / kPi);
  const auto phaseOf = [&](Vector y) HWY_ATTR {
    const Vector root = hn::Sqrt(hn::Max(hn::NegMulAdd(y, y, all(1)), all(0)));
    return hn::MulAdd(depth, root - all(1), halfU);
  };
  const Vector weight = hn::IfThenElse(rises, polynomial(m, 1.F, -0.665161F, 0.202709F),
                                       hn::MulAdd(mSquared * m, all(3.39188F), all(1)));
  return phaseOf(lerp(guess, sine(phaseOf(guess)), weight)) + half;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
