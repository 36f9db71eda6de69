// Holds back a channel of JACK's MIDI from a program change or SysEx until the control thread has
// dealt with it, so that the next note has the new sound. Audio thread.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "engine/units.h"
#include "protocol/midi/midi_message.h"

namespace descant {

class MidiGate {
 public:
  MidiGate() {
    waiting_.reserve(kCapacity);
    opensAt_.fill(kNever);
  }

  void shut(int channel, Frame until) {
    opensAt_[channel] = until;
    ++awaited_[channel];
    nextOpening_ = std::min(nextOpening_, until);
  }

  // Returns false if the message is to be played now.
  bool keeps(const MidiMessage& message) {
    if (opensAt_[message.channel()] == kNever) return false;
    waiting_.push_back(message);
    return true;
  }

  bool isFull() const { return waiting_.size() == kCapacity; }

  // Each of these passes to `play` what it lets through.

  template <class Play>
  void resume(int channel, Play play) {
    if (awaited_[channel] > 0 && --awaited_[channel] == 0) open(channel, play);
  }

  template <class Play>
  void openDue(Frame now, Play play) {
    if (now < nextOpening_) return;
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      if (opensAt_[channel] <= now) open(channel, play);
    }
    nextOpening_ = std::ranges::min(opensAt_);
  }

  template <class Play>
  void openAll(Play play) {
    openDue(kNever, play);
  }

  // Leaves the channels shut.
  template <class Play>
  void empty(Play play) {
    for (const MidiMessage& message : waiting_) play(message);
    waiting_.clear();
  }

 private:
  static constexpr std::size_t kCapacity = 1024;

  template <class Play>
  void open(int channel, Play play) {
    opensAt_[channel] = kNever;
    awaited_[channel] = 0;
    std::erase_if(waiting_, [&](const MidiMessage& message) {
      if (message.channel() == channel) play(message);
      return message.channel() == channel;
    });
  }

  std::vector<MidiMessage> waiting_;
  std::array<Frame, kMidiChannels> opensAt_{};
  std::array<int, kMidiChannels> awaited_{};  // program changes that are not yet loaded
  Frame nextOpening_ = kNever;
};

}  // namespace descant
