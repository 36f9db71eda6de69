// Finds the tempo of MIDI clock ticks. It follows one sender until that falls silent.
#pragma once

#include <deque>
#include <optional>

#include "engine/units.h"

namespace descant {

class MidiClockFollower {
 public:
  // Beats a minute, twice a beat.
  std::optional<double> tick(SenderId sender, double seconds);

 private:
  std::deque<double> ticks_;
  SenderId sender_ = kAnonymousSender;
  int sinceEstimate_ = 0;
};

}  // namespace descant
