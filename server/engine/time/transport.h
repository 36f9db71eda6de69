// The tempo and the position in beats: free, or following MIDI clock, Link or a sequencer. Audio
// thread.
//
// The beat of the parts never stands still, so that LFOs and arpeggiators run on. A stop only holds
// the position that the transport reports and will continue from.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/time/clock_follower.h"
#include "engine/time/clock_sender.h"
#include "engine/time/glide.h"

namespace descant {

class Transport {
 public:
  Transport(Parts& parts, Mailbox& mailbox, MidiOutput& output)
      : parts_(parts), mailbox_(mailbox), sender_(parts, output) {}

  // The tempo, transport/source or midi_out/clock.
  void set(const SetParameter& change, Frame now);
  void move(const MoveTransport& move, Frame now);
  void follow(const FollowBeat& beat, Frame now);
  void lock(const LockBeat& beat, Frame now);
  // Clock, Start, Continue, Stop or a song position.
  void receive(const MidiMessage& message, SenderId sender, Frame now);

  double position(Frame now) const { return held_.value_or(beatAt(now)); }
  bool isRunning() const { return !held_; }

  // Before anything acts on `now`.
  void advanceTo(Frame now) {
    if (sendsClock()) sender_.advanceTo(now);
  }
  // Once the parts have moved on to the next tick.
  void finishTick();
  // A dropout has lost these frames.
  void skip(Frame frames);

 private:
  // Following and sending at once would be a loop, if the cables make one.
  bool sendsClock() const { return wantsToSend_ && source_ != TransportSource::Midi; }
  bool followsClock() const {
    return source_ == TransportSource::Midi || (source_ == TransportSource::Auto && !wantsToSend_);
  }
  double beatAt(Frame now) const { return parts_.beat().positionAt(now, parts_.timing().rate); }
  bool isRecent(const std::optional<Frame>& frame, double seconds, Frame now) const {
    return frame && now - *frame < parts_.timing().frames(seconds);
  }

  void tick(SenderId sender, Frame now);
  void jumpTo(double position, Frame now);
  void steerTo(double position, Frame now);

  Parts& parts_;
  Mailbox& mailbox_;
  TransportSource source_ = TransportSource::Auto;
  bool wantsToSend_ = false;
  ClockSender sender_;
  Glide tempo_{120};
  std::optional<double> held_;
  double owedBeats_ = 0;  // that steering has yet to make up
  std::optional<Frame> lastSequencerBeat_;

  // Of the MIDI clock that is followed.
  ClockFollower follower_;
  SenderId clockSender_ = kAnonymousSender;
  std::optional<Frame> lastTick_;
  std::int64_t nextTick_ = 0;        // its number
  bool isCounting_ = false;          // between Start or Continue, and Stop
  bool isFirstTick_ = false;         // the next, since then
  std::optional<float> clockSpeed_;  // bpm, while ticks are counted
};

}  // namespace descant
