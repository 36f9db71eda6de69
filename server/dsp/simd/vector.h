// What every source under simd/ starts from. Such a source is compiled once for each SIMD path; its
// code goes in descant::HWY_NAMESPACE, between HWY_BEFORE_NAMESPACE() and HWY_AFTER_NAMESPACE().
#pragma once

#include <hwy/highway.h>

#include <cstdint>

#include "dsp/simd_path.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using ThisPath = SimdTag<SimdPath::DESCANT_SIMD_PATH>;

using Floats = hn::ScalableTag<float>;
using Vector = hn::Vec<Floats>;
using PhaseVector = hn::Vec<hn::RebindToUnsigned<Floats>>;
inline constexpr Floats kFloats;
inline constexpr hn::RebindToSigned<Floats> kInts;
inline constexpr hn::RebindToUnsigned<Floats> kPhases;
inline constexpr std::size_t kVectorLanes = hn::MaxLanes(kFloats);

// `value` in every lane.
template <class V = Vector>
HWY_INLINE V all(float value) {
  return hn::Set(hn::DFromV<V>(), value);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
