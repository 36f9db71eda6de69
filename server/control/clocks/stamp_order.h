// Keeps equal timetags on one frame and close ones in order, lest a note-off swap with a note-on.
// Each becomes a frame when it arrives, by clocks that move a little meanwhile.
#pragma once

#include <map>

#include "engine/units.h"
#include "protocol/osc/osc_message.h"

namespace descant {

class StampOrder {
 public:
  // The frame to use for a stamp that maps to `frame` now. Frames before `present` are past.
  Frame settle(Timetag stamp, Frame frame, Frame present);

 private:
  std::map<Timetag, Frame> frames_;
};

}  // namespace descant
