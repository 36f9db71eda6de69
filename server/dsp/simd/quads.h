// Four neighbouring floats for each lane. One load fetches all four of a lane's, which is several
// times faster than four hardware gathers.
#pragma once

#include "dsp/simd/math.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// The four floats at every fourth of `starts`, side by side.
template <class Part>
HWY_INLINE hn::Vec<Part> loadQuads(Part part, const float* base, const std::int32_t* starts) {
  constexpr std::size_t kWidth = hn::MaxLanes(Part());
  if constexpr (kWidth <= 4) {
    return hn::LoadU(part, base + *starts);
  } else {
    const hn::Half<Part> half;
    return Combine(part, loadQuads(half, base, starts + kWidth / 2), loadQuads(half, base, starts));
  }
}

// Lane n of c0 is base[starts[n]], and c1 to c3 are what follows it.
template <class V>
HWY_INLINE void fetchQuads(const float* base, const std::int32_t* starts, V& c0, V& c1, V& c2,
                           V& c3) {
  const hn::DFromV<V> d;
  if constexpr (hn::MaxLanes(hn::DFromV<V>()) == 1) {
    const float* c = base + *starts;
    c0 = all<V>(c[0]), c1 = all<V>(c[1]), c2 = all<V>(c[2]), c3 = all<V>(c[3]);
  } else {
    const V r0 = loadQuads(d, base, starts), r1 = loadQuads(d, base, starts + 1);
    const V r2 = loadQuads(d, base, starts + 2), r3 = loadQuads(d, base, starts + 3);
    const V low02 = InterleaveLower(d, r0, r2), high02 = InterleaveUpper(d, r0, r2);
    const V low13 = InterleaveLower(d, r1, r3), high13 = InterleaveUpper(d, r1, r3);
    c0 = InterleaveLower(d, low02, low13), c1 = InterleaveUpper(d, low02, low13);
    c2 = InterleaveLower(d, high02, high13), c3 = InterleaveUpper(d, high02, high13);
  }
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
