#include "engine/time/transport.h"

#include <algorithm>
#include <cmath>

namespace descant {
namespace {

// In beats. A sequencer's position comes rounded, and its clock drifts against ours.
constexpr double kSequencerTolerance = 0.02;
constexpr double kLongestSteer = 0.1;        // beats
constexpr double kMostSteering = 0.25;       // of the speed
constexpr double kLongestTickSeconds = 0.3;  // a little over that of the slowest tempo
constexpr double kSequencerSeconds = 4;      // for which one that has spoken keeps the beat
constexpr double kTicksPerBeat = ClockFollower::kTicksPerBeat;

float withinTempos(double bpm) {
  constexpr Range kRange = rows::kServer[param::server<"tempo">() - param::kServer.first].range;
  return std::clamp(static_cast<float>(bpm), kRange.min, kRange.max);
}

}  // namespace

void Transport::set(const SetParameter& change, Frame now) {
  if (change.id == param::server<"tempo">()) {
    tempo_.moveTo(change.value, now, parts_.timing().frames(change.seconds));
    return parts_.setTempo(tempo_.at(now), clockSpeed_.value_or(tempo_.at(now)));
  }
  const bool wasSending = sendsClock();
  if (change.id == param::server<"transport/source">()) {
    source_ = static_cast<TransportSource>(static_cast<int>(change.value));
  } else {
    wantsToSend_ = change.value != 0;
  }
  if (wasSending && !sendsClock()) sender_.stop();
  if (!wasSending && sendsClock()) sender_.relocate(now);
  if (followsClock()) return;
  isCounting_ = false;
  clockSpeed_.reset();
  lastTick_.reset();
}

void Transport::move(const MoveTransport& move, Frame now) {
  using enum MoveTransport::Kind;
  if (move.kind == Stop) {
    held_ = position(now);
    isCounting_ = false;
    if (sendsClock()) sender_.stop(true);
  } else if (move.kind == Locate) {
    nextTick_ = std::llround(move.position * kTicksPerBeat);
    if (held_) held_ = move.position;
    jumpTo(move.position, now);
  } else {
    if (held_ && move.kind == Continue) jumpTo(*held_, now);
    held_.reset();
    if (sendsClock() && !sender_.isPlaying()) sender_.play();
  }
}

void Transport::follow(const FollowBeat& beat, Frame now) {
  if (source_ != TransportSource::Auto) return;
  lastSequencerBeat_ = now;
  if (std::abs(beat.position - beatAt(now)) >= kSequencerTolerance) jumpTo(beat.position, now);
}

// Link speaks all the time, so under `auto` it gives way to anyone else who does.
void Transport::lock(const LockBeat& beat, Frame now) {
  const bool isTaken = clockSpeed_ || isRecent(lastSequencerBeat_, kSequencerSeconds, now);
  if (source_ == TransportSource::Auto ? isTaken : source_ != TransportSource::Link) return;
  const auto late = static_cast<double>(now + parts_.skipped() - beat.frame);
  steerTo(beat.position + late * tempo_.at(now) / (60 * parts_.timing().rate), now);
}

void Transport::receive(const MidiMessage& message, SenderId sender, Frame now) {
  if (!followsClock()) return;
  if (isRecent(lastTick_, kLongestTickSeconds, now) && sender != clockSender_) return;
  switch (message.status) {
    case kMidiClock:
      return tick(sender, now);
    case kMidiStop:
      if (!isCounting_) nextTick_ = std::llround(position(now) * kTicksPerBeat);
      isCounting_ = false;
      held_ = static_cast<double>(nextTick_) / kTicksPerBeat;
      return;
    case kMidiSongPosition:
      nextTick_ =
          std::int64_t{message.data2 << 7 | message.data1} * ClockFollower::kTicksPerBeat / 4;
      if (!isCounting_) held_ = static_cast<double>(nextTick_) / kTicksPerBeat;
      return;
    case kMidiStart:
      nextTick_ = 0;
      isCounting_ = isFirstTick_ = true;
      return;
    case kMidiContinue:
      if (isCounting_) return;
      if (held_) nextTick_ = std::llround(*held_ * kTicksPerBeat);
      isCounting_ = isFirstTick_ = true;
      return;
    default:
      return;
  }
}

// Some senders keep their ticks in step across a Start, and others do not.
void Transport::tick(SenderId sender, Frame now) {
  const bool isFirst = std::exchange(isFirstTick_, false) && isCounting_;
  if (!isRecent(lastTick_, kLongestTickSeconds, now)) follower_.restart();
  clockSender_ = sender;
  lastTick_ = now;
  const double seconds = static_cast<double>(now + parts_.skipped()) / parts_.timing().rate;
  const ClockFollower::Reading reading = follower_.tick(seconds, tempo_.at(now), isFirst);
  if (reading.tempo) {
    constexpr ParamId kTempo = param::server<"tempo">();
    set({kTempo, withinTempos(*reading.tempo)}, now);
    mailbox_.report(ParameterReport{now + parts_.skipped(), 0, kTempo, tempo_.at(now)});
  }
  if (!isCounting_) return;

  clockSpeed_ = withinTempos(reading.speed);
  held_.reset();
  const double position =
      static_cast<double>(nextTick_++) / kTicksPerBeat + reading.delay * *clockSpeed_ / 60;
  isFirst ? jumpTo(position, now) : steerTo(position, now);
}

void Transport::jumpTo(double position, Frame now) {
  owedBeats_ = 0;
  parts_.jumpToBeat(position, now);
  if (!sendsClock()) return;
  sender_.relocate(now);
  if (sender_.isPlaying()) sender_.play();
}

void Transport::steerTo(double position, Frame now) {
  owedBeats_ = position - beatAt(now);
  if (std::abs(owedBeats_) > kLongestSteer) jumpTo(position, now);
}

void Transport::finishTick() {
  const Frame now = parts_.tickStart();
  if (clockSpeed_ && !(isCounting_ && isRecent(lastTick_, kLongestTickSeconds, now))) {
    clockSpeed_.reset();
  }
  const float tempo = tempo_.at(now);
  float speed = clockSpeed_.value_or(tempo);
  if (owedBeats_ != 0) {
    const double minutes = static_cast<double>(parts_.timing().tick) / (60 * parts_.timing().rate);
    const double most = kMostSteering * speed * minutes;
    const double step = std::clamp(owedBeats_, -most, most);
    owedBeats_ -= step;
    speed += static_cast<float>(step / minutes);
  }
  parts_.setTempo(tempo, speed);
}

// Receivers of the clock count ticks, so they get those of a short dropout late.
void Transport::skip(Frame frames) {
  tempo_.skip(frames);
  const Frame now = parts_.tickStart();
  const double position = beatAt(now + frames);
  if (position - beatAt(now) > 1) return jumpTo(position, now);
  parts_.jumpToBeat(position, now);
}

}  // namespace descant
