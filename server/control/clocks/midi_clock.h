#pragma once

#include <deque>
#include <optional>

#include "engine/units.h"

namespace descant {

// Finds the tempo of MIDI clock ticks. It follows one source until that falls silent.
class MidiClockFollower {
 public:
  // Beats a minute, twice a beat.
  std::optional<double> tick(SourceId source, double seconds);

 private:
  std::deque<double> ticks_;
  SourceId source_ = kAnonymousSource;
  int sinceEstimate_ = 0;
};

}  // namespace descant
