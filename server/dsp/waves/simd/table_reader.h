// Reads a Wavetable, each lane at its own level.
#pragma once

#include "dsp/simd/quads.h"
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

  // The same for a table of several frames. positionAt(place in x) is in 0..1.
  template <class Position>
  HWY_INLINE void readFrames(const Wavetable& table, float* x, std::int32_t* starts, float* shares,
                             std::size_t size, Position positionAt) const {
    const TableReader reader = *this;
    TableReader next = *this;
    next.samples_ += table.frameSize;
    const auto last = static_cast<float>(table.frames - 1);
    const auto frameSize = hn::Set(Ints(), static_cast<std::int32_t>(table.frameSize));
    for (std::size_t at = 0; at < size; at += kLanes) {
      hn::Store(reader.locate(guarded(centred(hn::Load(D(), x + at))), starts + at), D(), x + at);
      const V place = clamp(positionAt(at), 0, 1) * all<V>(last);
      const V frame = hn::Min(hn::Floor(place), all<V>(last - 1));
      hn::Store(place - frame, D(), shares + at);
      hn::Store(hn::Load(Ints(), starts + at) + hn::ConvertTo(Ints(), frame) * frameSize, Ints(),
                starts + at);
    }
    for (std::size_t at = 0; at < size; at += kLanes) {
      const V t = hn::Load(D(), x + at);
      hn::Store(lerp(reader.interpolate(starts + at, t), next.interpolate(starts + at, t),
                     hn::Load(D(), shares + at)),
                D(), x + at);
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
    fetchQuads(samples_, starts, c0, c1, c2, c3);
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

  const float* samples_;
  V size_;
  V middle_;  // where phase 0 is in samples_, plus kRounder
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
