// Ties the controller to whichever stream is playing, and polls it as often as it needs, since the
// audio thread cannot wake anyone. Control thread.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "control/clocks/frame_clock.h"
#include "control/controller.h"
#include "io/jack/jack_stream.h"
#include "io/loop/event_loop.h"

namespace descant {

class EngineLink {
 public:
  EngineLink(EventLoop& loop, Controller& controller, const FrameClock& clock, SimdPath simd);
  ~EngineLink() { attach(nullptr); }

  void attach(std::shared_ptr<JackStream> stream);  // null while JACK is away

  // After input, or news from JACK. Polls follow until the engine has been idle for a while.
  void requestPoll();
  // The same, but an idle daemon stays so, unless the poll finds work for the engine.
  void requestOnePoll();

  // For what arrived at that steady time: late by a constant, so that spacing is kept.
  Frame frameForArrival(double time);

  // The steady time at which that frame leaves JACK.
  double timeOf(Frame frame) const { return clock_.timeOf(frame); }
  // How many events JACK's MIDI port has had, if anything is connected to it.
  std::optional<std::uint64_t> jackMidiEvents() const;

  OscMessage status() const;
  std::int32_t threads() const;  // that render now
  std::string summary() const;   // one line

 private:
  struct Totals {
    std::uint64_t xruns = 0;
    std::uint64_t late = 0;
    std::uint64_t dropped = 0;
    std::uint64_t shed = 0;
  };

  void poll();
  void readMeters();
  std::optional<double> secondsToNextPoll() const;
  Totals totals() const;

  EventLoop& loop_;
  Controller& controller_;
  const FrameClock& clock_;
  SimdPath simd_;
  EventLoop::Timer timer_;
  std::shared_ptr<JackStream> stream_;
  std::uint32_t period_ = 0;
  int midiReceivers_ = 0;
  Totals earlier_;  // of the streams that have ended
  Frame lastArrival_ = kAtOnce;
  double lastActivity_ = 0;
  double lastJackMidi_ = 0;
  double lastShedWarning_ = 0;
  std::uint64_t reportedShed_ = 0;
  bool isPollRequested_ = false;
};

}  // namespace descant
