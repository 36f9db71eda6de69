// Reads a sample's points through the kernel of interpolation.h, each lane at its own place. One
// load fetches all eight of a lane's taps.
#pragma once

#include "dsp/samples/interpolation.h"
#include "dsp/simd/math.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// For each lane, the point that its offsets count from.
using LanePoints = std::array<const std::int16_t*, kVectorLanes>;

class SampleReader {
 public:
  // `fraction` is how far each lane is past its point, 0..1.
  HWY_INLINE explicit SampleReader(Vector fraction) {
    const Vector u = fraction - all(0.5F), square = u * u;
#pragma GCC unroll 4
    for (std::size_t n = 0; n < kTapPairs.size(); ++n) {
      const auto& [e, o] = kTapPairs[n];
      const Vector upper = hn::MulAdd(hn::MulAdd(all(e[3]), square, all(e[2])), square, all(e[1]));
      const Vector even = hn::MulAdd(upper, square, all(e[0]));
      const Vector odd = hn::MulAdd(hn::MulAdd(all(o[2]), square, all(o[1])), square, all(o[0]));
      weights_[n] = hn::MulAdd(odd, u, even);
      weights_[kSampleTaps - 1 - n] = hn::NegMulAdd(odd, u, even);
    }
  }

  // In units of kUnit times a point.
  HWY_INLINE Vector operator()(const LanePoints& points, const std::int32_t* offsets) const {
    return read(kInts, points.data(), offsets);
  }
  static constexpr float kUnit = 65536;

 private:
  static constexpr std::ptrdiff_t kTapsBefore = kSampleTaps / 2 - 1;

  // The taps of every fourth lane, side by side, two to an integer.
  template <class Part>
  HWY_INLINE static hn::Vec<Part> taps(Part part, const std::int16_t* const* points,
                                       const std::int32_t* offsets) {
    constexpr std::size_t kWidth = hn::MaxLanes(Part());
    if constexpr (kWidth <= 4) {
      const hn::Repartition<std::int16_t, Part> shorts;
      return hn::BitCast(part, hn::LoadU(shorts, *points + *offsets - kTapsBefore));
    } else {
      const hn::Half<Part> half;
      return Combine(part, taps(half, points + kWidth / 2, offsets + kWidth / 2),
                     taps(half, points, offsets));
    }
  }

  template <class D>
  HWY_INLINE Vector read(D d, const std::int16_t* const* points,
                         const std::int32_t* offsets) const {
    if constexpr (hn::MaxLanes(D()) == 1) {
      const std::int16_t* const first = *points + *offsets - kTapsBefore;
      Vector sum = all(0);
      for (std::size_t n = 0; n < kSampleTaps; ++n)
        sum += weights_[n] * all(static_cast<float>(first[n]));
      return sum * all(kUnit);
    } else {
      const auto r0 = taps(d, points, offsets), r1 = taps(d, points + 1, offsets + 1);
      const auto r2 = taps(d, points + 2, offsets + 2), r3 = taps(d, points + 3, offsets + 3);
      const auto low02 = InterleaveLower(d, r0, r2), high02 = InterleaveUpper(d, r0, r2);
      const auto low13 = InterleaveLower(d, r1, r3), high13 = InterleaveUpper(d, r1, r3);
      Vector early = all(0), late = all(0);
      const auto add = [&](auto pair, std::size_t n) HWY_ATTR {
        const auto upper = hn::And(pair, hn::Set(d, -65536));
        early = hn::MulAdd(hn::ConvertTo(kFloats, hn::ShiftLeft<16>(pair)), weights_[n], early);
        late = hn::MulAdd(hn::ConvertTo(kFloats, upper), weights_[n + 1], late);
      };
      add(InterleaveLower(d, low02, low13), 0);
      add(InterleaveUpper(d, low02, low13), 2);
      add(InterleaveLower(d, high02, high13), 4);
      add(InterleaveUpper(d, high02, high13), 6);
      return early + late;
    }
  }

  Vector weights_[kSampleTaps];
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
