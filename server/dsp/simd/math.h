// Elementary functions on vectors of any width. Phases are in cycles.
#pragma once

#include "dsp/simd/vector.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

template <class V>
using IntsOf = hn::RebindToSigned<hn::DFromV<V>>;
template <class V>
using BitsOf = hn::RebindToUnsigned<hn::DFromV<V>>;

// coefficients[0] + coefficients[1] x + ...
template <class V, class... Rest>
HWY_INLINE V polynomial([[maybe_unused]] V x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return all<V>(first);
  } else {
    return hn::MulAdd(polynomial(x, rest...), x, all<V>(first));
  }
}

template <class V>
HWY_INLINE V clamp(V x, float low, float high) {
  return hn::Min(hn::Max(x, all<V>(low)), all<V>(high));
}

template <class V>
HWY_INLINE V lerp(V from, V to, V share) {
  return hn::MulAdd(to - from, share, from);
}

// Takes 0..1 to 0..1 with no corner at either end.
template <class V>
HWY_INLINE V eased(V t) {
  return t * t * hn::NegMulAdd(t, all<V>(2), all<V>(3));
}

template <class V>
HWY_INLINE bool isAll(V x, float value) {
  return hn::AllTrue(hn::DFromV<V>(), x == all<V>(value));
}

// To -0.5..0.5.
template <class V>
HWY_INLINE V centred(V phase) {
  return phase - hn::Round(phase);
}

// To 0..1.
template <class V>
HWY_INLINE V wrapped(V phase) {
  return phase - hn::Floor(phase);
}

// Of sin(2 pi x) / x, by powers of x squared.
inline constexpr float kSineTerms[] = {6.28304228F, -41.3303538F, 81.3524582F, -74.3911715F,
                                       32.6091742F};

// sin(2 pi x) for x in -0.5..0.5, in place. No harmonic of its error is above -105 dB. Working on
// several vectors in step gives the processor something to do while it waits for each.
template <class V, std::size_t Count>
HWY_INLINE void sines(V (&x)[Count]) {
  V square[Count], sum[Count];
#pragma GCC unroll 4
  for (std::size_t n = 0; n < Count; ++n) square[n] = x[n] * x[n], sum[n] = all<V>(kSineTerms[4]);
#pragma GCC unroll 4
  for (const float coefficient : {kSineTerms[3], kSineTerms[2], kSineTerms[1], kSineTerms[0]}) {
#pragma GCC unroll 4
    for (std::size_t n = 0; n < Count; ++n) {
      sum[n] = hn::MulAdd(sum[n], square[n], all<V>(coefficient));
    }
  }
#pragma GCC unroll 4
  for (std::size_t n = 0; n < Count; ++n) x[n] *= sum[n];
}

template <class V>
HWY_INLINE V sine(V x) {
  V one[] = {x};
  sines(one);
  return one[0];
}

// sine(x) / x by Estrin's scheme, which takes more operations but waits for fewer.
template <class V>
HWY_INLINE V sineOverPhase(V x) {
  const V square = x * x, fourth = square * square;
  const V low = hn::MulAdd(square, all<V>(kSineTerms[1]), all<V>(kSineTerms[0]));
  const V high = hn::MulAdd(square, all<V>(kSineTerms[3]), all<V>(kSineTerms[2]));
  return hn::MulAdd(hn::MulAdd(fourth, all<V>(kSineTerms[4]), high), fourth, low);
}

// To the precision of a float, for x in -126..126.
template <class V>
HWY_INLINE V exp2(V x) {
  const V whole = hn::Round(x);
  const V power = polynomial(x - whole, 1.F, 0.693147203F, 0.240226479F, 0.0555033254F,
                             0.00961843705F, 0.00133988474F, 0.000153533986F);
  const auto exponent = hn::ShiftLeft<23>(hn::ConvertTo(IntsOf<V>(), whole));
  return hn::BitCast(hn::DFromV<V>(), hn::BitCast(IntsOf<V>(), power) + exponent);
}

// Within 1e-6, for a normal x above 0.
template <class V>
HWY_INLINE V log2(V x) {
  constexpr std::int32_t kRootOfHalf = 0x3F3504F3;
  const hn::DFromV<V> floats;
  const auto bits = hn::BitCast(IntsOf<V>(), x);
  const auto exponent = hn::ShiftRight<23>(bits - hn::Set(IntsOf<V>(), kRootOfHalf));
  const V m = hn::BitCast(floats, bits - hn::ShiftLeft<23>(exponent)) - all<V>(1);
  const V slope = polynomial(m, 1.44269973F, -0.721375877F, 0.480464984F, -0.35896162F,
                             0.297263085F, -0.272700166F, 0.170635554F);
  return hn::MulAdd(m, slope, hn::ConvertTo(floats, exponent));
}

// For x in 0..1 and an exponent from 0. 0 to the power 0 is 1.
template <class V>
HWY_INLINE V power(V x, V exponent) {
  const V octaves = hn::IfThenElse(x > all<V>(1e-30F), log2(x), all<V>(-1e30F));
  return exp2(hn::Max(octaves * exponent, all<V>(-100)));
}

// Accumulators count a cycle as 2^32, so that they wrap by themselves and never lose precision.
inline constexpr float kCyclesPerCount = 0x1p-32F;

template <class V>
HWY_INLINE auto toCounts(V cycles) {
  return hn::BitCast(BitsOf<V>(), hn::ConvertTo(IntsOf<V>(), centred(cycles) * all<V>(0x1p32F)));
}

// In -2^31..2^31.
template <class U>
HWY_INLINE auto signedCounts(U counts) {
  return hn::ConvertTo(hn::Rebind<float, hn::DFromV<U>>(), hn::BitCast(IntsOf<U>(), counts));
}

// In -0.5..0.5.
template <class U>
HWY_INLINE auto toCycles(U counts) {
  const auto value = signedCounts(counts);
  return value * all<decltype(value)>(kCyclesPerCount);
}

// White noise in -1..1 from a counter, with the constants of Chris Wellons's lowbias32 hash.
template <class U>
HWY_INLINE auto hashToNoise(U x) {
  const hn::DFromV<U> bits;
  x = hn::Xor(x, hn::ShiftRight<16>(x)) * hn::Set(bits, 0x7FEB352DU);
  x = hn::Xor(x, hn::ShiftRight<15>(x)) * hn::Set(bits, 0x846CA68BU);
  const auto value = signedCounts(hn::Xor(x, hn::ShiftRight<16>(x)));
  return value * all<decltype(value)>(0x1p-31F);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
