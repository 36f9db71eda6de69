// Turns a stream of MIDI bytes into messages.
#pragma once

#include <cstdint>
#include <optional>

#include "protocol/midi/midi_message.h"

namespace descant {

// How many data bytes follow a status byte. SysEx, which has any number, counts as none.
constexpr int midiDataBytes(std::uint8_t status) {
  if (status < 0xF0) return (status & 0xE0) == 0xC0 ? 1 : 2;
  if (status == kMidiSongPosition) return 2;
  return status == 0xF1 || status == 0xF3 ? 1 : 0;
}

class MidiParser {
 public:
  constexpr std::optional<MidiMessage> feed(std::uint8_t byte) {
    if (byte >= kMidiClock) return MidiMessage{byte};  // may come in the middle of a message
    if (byte >= 0x80) {
      status_ = byte < 0xF0 || byte == kMidiSongPosition ? byte : 0;
      hasFirst_ = false;
      return std::nullopt;
    }
    if (status_ == 0) return std::nullopt;
    if (midiDataBytes(status_) == 1) return MidiMessage{status_, byte};
    hasFirst_ = !hasFirst_;
    if (!hasFirst_) {
      const MidiMessage message{status_, first_, byte};
      if (status_ == kMidiSongPosition) status_ = 0;  // it has no running status
      return message;
    }
    first_ = byte;
    return std::nullopt;
  }

 private:
  std::uint8_t status_ = 0;  // the running status; 0 while data is to be skipped
  std::uint8_t first_ = 0;
  bool hasFirst_ = false;
};

}  // namespace descant
