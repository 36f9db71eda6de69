// Reads a Wavetable, each lane at its own level. One load fetches all four of a lane's
// coefficients, which is several times faster than four hardware gathers.
#pragma once

#include "dsp/simd/math.h"
#include "dsp/waves/wave.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

template <class V>
class TableReader {
 public:
  HWY_INLINE TableReader() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  // `level` holds whole numbers within the table's levels.
  HWY_INLINE TableReader(const Wavetable& table, V level) : samples_(table.samples.data()) {
    const auto place = hn::GatherIndex(Ints(), table.places.data(), hn::ConvertTo(Ints(), level));
    const auto indexBits = hn::Set(Ints(), kIndexBits);
    size_ = hn::BitCast(D(), hn::AndNot(indexBits, place));
    const V offset = hn::BitCast(D(), hn::And(indexBits, place));
    middle_ = hn::MulAdd(size_, all<V>(0.5F), hn::Or(offset, all<V>(kRounder)));
  }

  // x in -0.5..0.5
  HWY_INLINE V operator()(V x) const {
    HWY_ALIGN std::int32_t starts[kLanes];
    const V t = locate(guarded(x), starts);
    // Loading the starts back from memory is cheaper than extracting them from the register.
    asm("" : "+m"(starts));
    return interpolate(starts, t);
  }

  // Turns the phases in `x`, wrapped or not, into samples. `starts` is as long as `x`.
  HWY_NOINLINE void read(float* x, std::int32_t* starts, std::size_t size) const {
    const TableReader reader = *this;  // which no store can alias
    for (std::size_t at = 0; at < size; at += kLanes) {
      hn::Store(reader.locate(guarded(centred(hn::Load(D(), x + at))), starts + at), D(), x + at);
    }
    for (std::size_t at = 0; at < size; at += kLanes) {
      hn::Store(reader.interpolate(starts + at, hn::Load(D(), x + at)), D(), x + at);
    }
  }

  // The order of Max's arguments turns a NaN into a number, so that no read can leave the table.
  HWY_INLINE static V guarded(V x) { return hn::Max(x, all<V>(-0.5F)); }

  // The two halves of a read. Over a buffer they are faster as two loops than as one, because the
  // processor can then run far ahead with the loads.

  // Stores where each lane's coefficients start, and returns how far x is past that point.
  // x is in units of `cycles`, a power of two.
  HWY_INLINE V locate(V x, std::int32_t* starts, float cycles = 1) const {
    const V scale = size_ * all<V>(cycles);
    const V rounded = hn::MulAdd(x, scale, all<V>(-0.5F)) + middle_;
    hn::Store(hn::And(hn::BitCast(Ints(), rounded), hn::Set(Ints(), kIndexBits)), Ints(), starts);
    return hn::MulAdd(x, scale, middle_ - rounded);
  }

  HWY_INLINE V interpolate(const std::int32_t* starts, V t) const {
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

  // A float of this size has no fraction, and its low bits count what was added to it.
  static constexpr float kRounder = 0x1.8p23F;
  static constexpr std::int32_t kIndexBits = Wavetable::kOffsetBits;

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

  HWY_INLINE void fetch(const std::int32_t* starts, V& c0, V& c1, V& c2, V& c3) const {
    const D d;
    if constexpr (kLanes == 1) {
      const float* c = samples_ + *starts;
      c0 = all<V>(c[0]), c1 = all<V>(c[1]), c2 = all<V>(c[2]), c3 = all<V>(c[3]);
    } else {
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
  V middle_;  // where phase 0 is in samples_, plus kRounder
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
