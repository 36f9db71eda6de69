// Wave table look-ups that are put off until the first filter's loop. A filter spends most of its
// time waiting for its own last frame, so it can make them nearly for free.
#pragma once

#include "dsp/waves/simd/table_reader.h"
#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct TableStream {
  HWY_INLINE TableStream() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  // Takes a buffer's vectors in order.
  HWY_INLINE Vector operator()(std::size_t at) {
    const Vector y = reader.interpolate(starts + at, hn::Load(kFloats, fractions + at));
    return hn::MulAdd(y, gain.next(), hn::Load(kFloats, base + at));
  }

  TableReader<Vector> reader;
  Ramp gain;
  const std::int32_t* starts = nullptr;  // null until a generator fills it
  const float* fractions = nullptr;
  const float* base = nullptr;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
