#pragma once

#include "dsp/simd/math.h"
#include "dsp/wave.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Reads a Wavetable, each lane at its own level. One load fetches all four of a lane's
// coefficients, which is several times faster than four hardware gathers.
template <class V>
class TableReader {
 public:
  HWY_INLINE TableReader() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  // `level` holds whole numbers within the table's levels.
  HWY_INLINE TableReader(const Wavetable& table, V level) : samples_(table.samples.data()) {
    const auto index = hn::ConvertTo(Ints(), level);
    size_ = hn::GatherIndex(D(), table.sizes.data(), index);
    offset_ = hn::GatherIndex(Ints(), table.offsets.data(), index);
  }

  // x in -0.5..0.5
  HWY_INLINE V operator()(V x) const {
    // The order of Max's arguments turns a NaN into 0, so no read can leave the table.
    const V position = hn::Max(hn::MulAdd(x, size_, size_ * all<V>(0.5F)), all<V>(0));
    const auto whole = hn::ConvertTo(Ints(), position);
    const V t = position - hn::ConvertTo(D(), whole);
    HWY_ALIGN std::int32_t starts[kLanes];
    hn::Store(whole + offset_, Ints(), starts);
    V c0, c1, c2, c3;
    fetch(starts, c0, c1, c2, c3);

    const V outer = c0 + c2;
    const V constant = hn::MulAdd(all<V>(4), c1, outer);
    const V square = hn::NegMulAdd(all<V>(2), c1, outer);  // a third of it, as is the next
    const V linear = c2 - c0;
    const V cube = hn::MulAdd(all<V>(3), c1 - c2, c3 - c0);
    const V upper = hn::MulAdd(cube, t * all<V>(1.F / 3), square);
    return hn::MulAdd(hn::MulAdd(upper, t, linear), t * all<V>(3), constant);
  }

 private:
  using D = hn::DFromV<V>;
  using Ints = IntsOf<V>;
  static constexpr std::size_t kLanes = hn::MaxLanes(D());

  // The four floats at every fourth of `starts`, side by side.
  template <class Part>
  HWY_INLINE hn::Vec<Part> quads(Part part, const std::int32_t* starts) const {
    constexpr std::size_t kWidth = hn::MaxLanes(Part());
    if constexpr (kWidth <= 4) {
      return hn::LoadU(part, samples_ + *starts);
    } else {
      const hn::Half<Part> half;
      return Combine(part, quads(half, starts + kWidth / 2), quads(half, starts));
    }
  }

  HWY_INLINE void fetch(std::int32_t* starts, V& c0, V& c1, V& c2, V& c3) const {
    const D d;
    if constexpr (kLanes == 1) {
      const float* c = samples_ + *starts;
      c0 = all<V>(c[0]), c1 = all<V>(c[1]), c2 = all<V>(c[2]), c3 = all<V>(c[3]);
    } else {
      // Loading the starts back from memory is cheaper than extracting them from the register.
      asm("" : "+m"(*reinterpret_cast<std::int32_t(*)[kLanes]>(starts)));
      const V r0 = quads(d, starts), r1 = quads(d, starts + 1);
      const V r2 = quads(d, starts + 2), r3 = quads(d, starts + 3);
      const V low02 = InterleaveLower(d, r0, r2), high02 = InterleaveUpper(d, r0, r2);
      const V low13 = InterleaveLower(d, r1, r3), high13 = InterleaveUpper(d, r1, r3);
      c0 = InterleaveLower(d, low02, low13), c1 = InterleaveUpper(d, low02, low13);
      c2 = InterleaveLower(d, high02, high13), c3 = InterleaveUpper(d, high02, high13);
    }
  }

  const float* samples_;
  V size_;
  hn::Vec<Ints> offset_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
