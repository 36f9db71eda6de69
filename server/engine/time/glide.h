// A value on a straight line between two frames. It needs no tending while nobody reads it.
#pragma once

#include "engine/units.h"

namespace descant {

class Glide {
 public:
  Glide() = default;
  explicit Glide(float value) : from_(value), to_(value) {}

  float at(Frame frame) const {
    if (frame >= end_) return to_;
    if (frame <= start_) return from_;
    const auto share = static_cast<double>(frame - start_) / static_cast<double>(end_ - start_);
    return static_cast<float>(from_ + (to_ - from_) * share);
  }

  void moveTo(float target, Frame now, Frame frames) {
    from_ = at(now);
    to_ = target;
    start_ = now;
    end_ = now + frames;
  }

  // Moves on as if these frames had passed.
  void skip(Frame frames) {
    start_ -= frames;
    end_ -= frames;
  }

  Frame end() const { return end_; }

 private:
  float from_ = 0;
  float to_ = 0;
  Frame start_ = 0;
  Frame end_ = 0;
};

}  // namespace descant
