// Sends the beat as MIDI clock, each tick on its frame. Audio thread.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

#include "engine/midi/midi_output.h"
#include "engine/parts/parts.h"
#include "engine/time/clock_follower.h"

namespace descant {

class ClockSender {
 public:
  ClockSender(const Parts& parts, MidiOutput& output) : parts_(parts), output_(output) {}

  // Sends the ticks before `end`.
  void advanceTo(Frame end) {
    for (;; ++nextTick_) {
      const double beat = static_cast<double>(nextTick_) / ClockFollower::kTicksPerBeat;
      const Frame frame =
          std::max<Frame>(std::llround(parts_.beat().frameOf(beat, parts_.timing().rate)), now_);
      if (frame >= end) break;
      now_ = frame;
      if (nextTick_ == resumesAt_) sendResume();
      send({kMidiClock});
    }
    now_ = end;
  }

  // For a beat that has jumped, or that was not being sent.
  void relocate(Frame now) {
    now_ = now;
    const double position = parts_.beat().positionAt(now, parts_.timing().rate);
    nextTick_ = std::llround(std::ceil(position * ClockFollower::kTicksPerBeat - 1e-3));
  }

  // Whether the receivers have been told to play, or are about to be.
  bool isPlaying() const { return isPlaying_ || resumesAt_; }

  // They begin on the next sixteenth note, the finest position that MIDI can name.
  void play() {
    stop();
    const std::int64_t tick = std::max<std::int64_t>(nextTick_, 0);
    resumesAt_ = (tick + kTicksPerSixteenth - 1) / kTicksPerSixteenth * kTicksPerSixteenth;
  }

  void stop(bool evenIfStopped = false) {
    if (std::exchange(isPlaying_, false) || evenIfStopped) send({kMidiStop});
    resumesAt_.reset();
  }

 private:
  static constexpr std::int64_t kTicksPerSixteenth = ClockFollower::kTicksPerBeat / 4;

  void send(const MidiMessage& message) { output_.send(now_ + parts_.skipped(), message); }

  void sendResume() {
    resumesAt_.reset();
    isPlaying_ = true;
    if (nextTick_ == 0) return send({kMidiStart});
    const std::int64_t sixteenths = nextTick_ / kTicksPerSixteenth;
    send({kMidiSongPosition, static_cast<std::uint8_t>(sixteenths & 127),
          static_cast<std::uint8_t>(sixteenths >> 7 & 127)});
    send({kMidiContinue});
  }

  const Parts& parts_;
  MidiOutput& output_;
  Frame now_ = 0;
  std::int64_t nextTick_ = 0;
  std::optional<std::int64_t> resumesAt_;  // a tick
  bool isPlaying_ = false;
};

}  // namespace descant
