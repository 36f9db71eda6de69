// The audio of one vector of voices during a pass, and the ramps and phases that run across it.
#pragma once

#include <bit>

#include "engine/voice/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Highway's Iota stores the numbers one by one, and stalls on loading them.
HWY_INLINE hn::Vec<decltype(kInts)> laneNumbers() {
  alignas(64) static constexpr std::int32_t kNumbers[] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                          8, 9, 10, 11, 12, 13, 14, 15};
  return hn::Load(kInts, kNumbers);
}

// The shortest loops take this many vectors at a time. The last few may overhang the block, into
// the buffers' padding. With more, AVX2 runs out of registers and spills a ramp.
inline constexpr std::size_t kUnroll = HWY_TARGET == HWY_AVX2 ? 2 : 4;
inline constexpr std::size_t kUnrolledSize = kUnroll * kVectorLanes;  // floats

// A block's audio, as LaneBuffers.
struct Signal {
  const float* left;
  const float* right = nullptr;  // null if it is mono
};

// A control that moves in a straight line.
struct Ramp {
  HWY_INLINE Ramp() {}  // NOLINT(modernize-use-equals-default): g++ needs the target
  HWY_INLINE Ramp(Vector start, Vector change) : value(start), step(change) {}

  HWY_INLINE Vector at(Vector time) const { return hn::MulAdd(step, time, value); }
  HWY_INLINE bool isZero() const { return isAll(hn::Or(value, step), 0); }

  HWY_INLINE Vector next() {
    const Vector now = value;
    value += step;
    return now;
  }

  Vector value, step;
};

// The audio of one vector of voices during a pass. In a LaneBuffer, voice v has its frame t at
// t * stride + v. With few voices the stride is short, so that a vector holds several frames and no
// lane is wasted. Stages with a memory of the last frame cannot use that, and go frame by frame.
class Block : public VoiceLanes {
 public:
  HWY_INLINE Block(const VoiceLanes& lanes, std::size_t multiple)
      : VoiceLanes(lanes),
        oversample(multiple),
        frames(lanes.pass.frames * oversample),
        stride(std::bit_ceil(lanes.count)),
        size(frames * stride),
        rate(lanes.pass.rate * static_cast<float>(oversample)),
        frameNumbers(lanes.pass.scratch.times[std::countr_zero(stride)].data()),
        perFrame_(frames == 0 ? 0 : 1 / static_cast<float>(frames)),
        framesPerVector_(static_cast<float>(kVectorLanes >> std::countr_zero(stride))) {
    const auto lane = laneNumbers();
    voiceOfLane_ = hn::And(lane, hn::Set(kInts, static_cast<int>(stride) - 1));
    frameOfLane_ = hn::Load(kFloats, frameNumbers);
  }

  // The ramp by frames from the row's value to `target`, which takes its place.
  HWY_INLINE Ramp follow(Row& row, Vector target) const {
    const Vector from = load(row);
    store(row, frames == 0 ? hn::IfThenElse(fresh(), target, from) : target);
    return {from, (target - from) * all(perFrame_)};
  }
  HWY_INLINE Ramp follow(Row& row, ParamId id) const { return follow(row, parameter(id)); }

  HWY_INLINE bool isPacked() const { return kVectorLanes > 1 && stride < kVectorLanes; }

  // Each voice's value in all the lanes that the voice has in a buffer.
  template <class V>
  HWY_INLINE V spread(V perVoice) const {
    if (!isPacked()) return perVoice;
    return hn::TableLookupLanes(perVoice, hn::IndicesFromVec(hn::DFromV<V>(), voiceOfLane_));
  }
  HWY_INLINE Ramp spread(const Ramp& ramp) const { return {spread(ramp.value), spread(ramp.step)}; }

  // The frame numbers in a buffer, vector by vector.
  HWY_INLINE Ramp times() const { return {frameOfLane_, all(framesPerVector_)}; }

  // Turns a ramp by frames into one by a buffer's vectors.
  HWY_INLINE Ramp byVectors(const Ramp& ramp) const {
    // g++ would copy the whole ramp 16 bytes at a time, and loading a wider vector back stalls.
    if (!isPacked()) return {ramp.value, ramp.step};
    const Ramp wide = spread(ramp);
    return {wide.at(frameOfLane_), wide.step * all(framesPerVector_)};
  }

  // For stages that go frame by frame, `at` being a multiple of the stride. What such a stage
  // writes spills over the next frames, so it cannot work in place.
  HWY_INLINE Vector loadFrame(const float* buffer, std::size_t at) const {
    return hn::IfThenElseZero(occupied(), hn::LoadU(kFloats, buffer + at));
  }

  const std::size_t oversample;
  const std::size_t frames;  // at the oversampled rate, as is `rate`
  const std::size_t stride;
  const std::size_t size;  // floats in a buffer
  const float rate;
  const float* const frameNumbers;  // a buffer

 private:
  float perFrame_;
  float framesPerVector_;
  hn::Vec<decltype(kInts)> voiceOfLane_;
  Vector frameOfLane_;
};

// The sum of a ramp's first `count` values.
HWY_INLINE Vector sumOf(const Ramp& ramp, Vector count) {
  return count * ramp.at(hn::MulAdd(count, all(0.5F), all(-0.5F)));
}

// A phase whose increment is a ramp, by a buffer's vectors.
class Accumulator {
 public:
  // `increment` is in cycles a frame.
  HWY_INLINE Accumulator(const Block& block, PhaseVector start, const Ramp& increment) {
    if (!block.isPacked()) {
      phase_ = start;
      step_ = toCounts(increment.value);
      bend_ = toCounts(increment.step);
      return;
    }
    const Ramp times = block.times();
    if (isAll(increment.step, 0)) {
      const Vector steady = block.spread(increment.value);
      phase_ = block.spread(start) + toCounts(steady * times.value);
      step_ = toCounts(steady * times.step);
      bend_ = hn::Zero(kPhases);
      return;
    }
    const Ramp wide = block.spread(increment);
    phase_ = block.spread(start) + toCounts(sumOf(wide, times.value));
    step_ = toCounts(sumOf({wide.at(times.value), wide.step}, times.step));
    bend_ = toCounts(wide.step * times.step * times.step);
  }

  // In cycles, with `offset` added and not wrapped.
  HWY_INLINE Vector next(Vector offset) {
    return hn::MulAdd(nextCounts(), all(kCyclesPerCount), offset);
  }

  // In -2^31..2^31.
  HWY_INLINE Vector nextCounts() {
    const Vector now = signedCounts(phase_);
    phase_ += step_;
    step_ += bend_;
    return now;
  }

 private:
  PhaseVector phase_, step_, bend_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
