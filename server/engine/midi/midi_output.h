// MIDI on its way out: to JACK's port from here, and to the sequencer by way of the control thread.
// Audio thread.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/commands/mailbox.h"

namespace descant {

class MidiOutput {
 public:
  explicit MidiOutput(Mailbox& mailbox) : mailbox_(mailbox) { waiting_.reserve(kCapacity); }

  // Frames are those of commands, and do not decrease.
  void send(Frame frame, const MidiMessage& message) {
    mailbox_.report(MidiOutReport{frame, message});
    if (waiting_.size() < kCapacity) waiting_.push_back({frame, message});
  }

  std::span<const MidiOutReport> before(Frame end) const {
    const auto isDue = [&](const MidiOutReport& each) { return each.frame < end; };
    return {waiting_.begin(), std::partition_point(waiting_.begin(), waiting_.end(), isDue)};
  }

  void dropBefore(Frame end) {
    waiting_.erase(waiting_.begin(), waiting_.begin() + std::ssize(before(end)));
  }

 private:
  static constexpr std::size_t kCapacity = 1024;

  Mailbox& mailbox_;
  std::vector<MidiOutReport> waiting_;
};

}  // namespace descant
