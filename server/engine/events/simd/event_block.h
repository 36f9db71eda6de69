// The sound of one block of events on its way through their effects: a frame to a vector, so that
// every stage can work in place.
#pragma once

#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class EventBlock {
 public:
  using Mask = hn::Mask<Floats>;

  HWY_INLINE explicit EventBlock(const Block& voices) : block(voices), rows(voices.group.event) {
    for (std::size_t n = 0; n < block.count; ++n) anyGiven_ |= rows.given[block.first + n];
  }

  HWY_INLINE bool isGivenInAny(EventKey key) const { return (anyGiven_ & bitOf(key)) != 0; }
  HWY_INLINE bool isGivenIn(std::size_t n, EventKey key) const {
    return (rows.given[block.first + n] & bitOf(key)) != 0;
  }
  HWY_INLINE Mask givenIn(EventKey key) const {
    return hn::RebindMask(kFloats,
                          hn::TestBit(block.load(rows.given), hn::Set(kPhases, bitOf(key))));
  }
  HWY_INLINE Vector value(EventKey key, float least, float most) const {
    return clamp(block.load(rows.values[static_cast<std::size_t>(key)]), least, most);
  }
  // For an effect that is off at 0, where a control bus may put it.
  HWY_INLINE Mask aboveZeroIn(EventKey key) const { return value(key, 0, 1) > all(0); }
  HWY_INLINE float valueIn(std::size_t n, EventKey key) const {
    return rows.values[static_cast<std::size_t>(key)][block.first + n];
  }
  HWY_INLINE Voice& voice(std::size_t n) const { return block.group.voices[block.first + n]; }

  // `read` takes the EventSettings of a voice, and the seconds that it has played for.
  template <class Read>
  HWY_INLINE Vector gather(float otherwise, Read read) const {
    RowOf<float, kVectorLanes> values;
    values.fill(otherwise);
    for (std::size_t n = 0; n < block.count; ++n) {
      const EventSettings* const event = voice(n).event();
      const auto age = static_cast<double>(block.pass.now - voice(n).key.pressedAt);
      if (event != nullptr) values[n] = static_cast<float>(read(*event, age / block.pass.rate));
    }
    return hn::Load(kFloats, values.data());
  }

  HWY_INLINE float* side(std::size_t n) const { return block.pass.scratch.event[n].data(); }

  // Puts each frame of one side through `stage`, in those lanes.
  template <class Stage>
  HWY_INLINE void process(std::size_t n, Mask lanes, Stage stage) const {
    float* const end = side(n) + block.frames * kVectorLanes;
    for (float* at = side(n); at != end; at += kVectorLanes) {
      const Vector x = hn::Load(kFloats, at);
      hn::Store(hn::IfThenElse(lanes, stage(x), x), kFloats, at);
    }
  }

  // Multiplies both sides by `gain` of the seconds since the block's start.
  template <class Gain>
  HWY_INLINE void shape(Mask lanes, Gain gain) const {
    for (std::size_t frame = 0; frame < block.frames; ++frame) {
      const Vector time = all(static_cast<float>(frame) / block.rate);
      const Vector factor = hn::IfThenElse(lanes, gain(time), all(1));
      for (float* const at : {side(0) + frame * kVectorLanes, side(1) + frame * kVectorLanes}) {
        hn::Store(hn::Load(kFloats, at) * factor, kFloats, at);
      }
    }
  }

  const Block& block;
  EventRows& rows;

 private:
  std::uint32_t anyGiven_ = 0;
};

// Runs those of the effects that any of the block's events has, in SuperDirt's order.
void runEventEffects(const EventBlock& events);

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
