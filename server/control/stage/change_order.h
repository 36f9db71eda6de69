#pragma once

#include <algorithm>
#include <array>

#include "engine/command.h"

namespace descant {

// Keeps one part's changes in the same order in the engine as in the model. The model takes a timed
// change a lookahead early, so an untimed change of the same thing that comes meanwhile must not
// reach the engine first. It is held back to that frame, and with it whatever follows it, so that a
// note sent after a change still has the new sound. Where nothing collides, nothing is delayed.
//
// Each function takes the frame wanted and the engine's present, and gives the frame to use.
class ChangeOrder {
 public:
  Frame placeValue(ParamId id, Frame wanted, Frame now) { return place(values_[id], wanted, now); }

  // Waves, docks, the tuning and the controller map.
  Frame placeStructure(Frame wanted, Frame now) { return place(structure_, wanted, now); }

  Frame placeSound(Frame wanted, Frame now) {
    const Frame frame = place(latest_, wanted, now);
    std::fill_n(values_.begin(), kSoundParams, frame);
    structure_ = frame;
    return frame;
  }

  Frame placeNote(Frame wanted, Frame now) const { return after(heldUntil_, wanted, now); }

  // For an answer that shows one value, or anything of the part.
  Frame placeQuery(ParamId id, Frame wanted, Frame now) const {
    return after(values_[id], wanted, now);
  }
  Frame placeQuery(Frame wanted, Frame now) const { return after(latest_, wanted, now); }

 private:
  static Frame after(Frame barrier, Frame wanted, Frame now) {
    return barrier >= now ? std::max(barrier, wanted) : wanted;
  }

  Frame place(Frame& barrier, Frame wanted, Frame now) {
    const Frame frame = after(std::max(barrier, heldUntil_), wanted, now);
    if (frame > wanted) heldUntil_ = frame;
    barrier = frame;
    latest_ = std::max(latest_, frame);
    return frame;
  }

  std::array<Frame, kAllParams> values_{};
  Frame structure_ = kAtOnce;
  Frame latest_ = kAtOnce;
  Frame heldUntil_ = kAtOnce;
};

}  // namespace descant
