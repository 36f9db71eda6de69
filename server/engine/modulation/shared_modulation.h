// The modulation that a batch's voices have in common: macros, free LFOs, MIDI controllers, and the
// docks of gain, pan and effects. Where those read a per-voice source, they follow the newest
// voice. Audio thread.
#pragma once

#include "engine/modulation/parameter_set.h"
#include "engine/parts/controller_state.h"
#include "engine/voice/resources.h"

namespace descant {

class SharedModulation {
 public:
  SharedModulation(const Resources& resources, ParameterSet& parameters)
      : resources_(resources), parameters_(parameters) {}

  SharedLane& lane() { return lane_; }
  const SharedLane& lane() const { return lane_; }

  // After a silence: values jump, and free LFOs are where the clock has them.
  void wake(Frame now);
  // For a new routing. A free LFO does not run while nothing reads it, and has to catch up.
  void startLfosUnreadIn(const Routing& before, Frame now);
  // The beat has jumped. Free LFOs that are synced go with it.
  void followBeat(const Routing& routing, Frame now);
  // For a source that is about to jump: smooths all that is docked.
  void smoothDocks(const Routing& routing, Frame now);

  // `newest` may be none. If it is another voice than before, what reads it is smoothed.
  void followVoice(Lane newest, const Routing& routing, Frame now);
  // These two bring the lane's sources up to date, for a pass.
  void readControllers(const Routing& routing, const ControllerState& controllers, Frame end);
  void readNewestVoice(const Routing& routing, const ControllerState& controllers);

 private:
  void alignFreeLfo(std::size_t n, Frame now);

  const Resources& resources_;
  ParameterSet& parameters_;
  Lane newest_;
  std::uint64_t newestSerial_ = 0;
  SharedLane lane_{};
};

}  // namespace descant
