// A MIDI message, and the kinds that there are.
#pragma once

#include <bitset>
#include <cstdint>

namespace descant {

inline constexpr int kMidiChannels = 16;
inline constexpr int kMidiDrumChannel = 9;  // from 0

using MidiChannels = std::bitset<kMidiChannels>;
inline constexpr MidiChannels kAllMidiChannels{0xFFFF};

enum class MidiKind : std::uint8_t {
  NoteOff = 0x80,
  NoteOn = 0x90,
  KeyPressure = 0xA0,
  Controller = 0xB0,
  Program = 0xC0,
  ChannelPressure = 0xD0,
  Bend = 0xE0,
  System = 0xF0,
};

inline constexpr std::uint8_t kMidiSongPosition = 0xF2;
inline constexpr std::uint8_t kMidiClock = 0xF8;
inline constexpr std::uint8_t kMidiStart = 0xFA;
inline constexpr std::uint8_t kMidiContinue = 0xFB;
inline constexpr std::uint8_t kMidiStop = 0xFC;
inline constexpr std::uint8_t kMidiReset = 0xFF;

struct MidiMessage {
  std::uint8_t status = 0;
  std::uint8_t data1 = 0;
  std::uint8_t data2 = 0;

  constexpr MidiKind kind() const { return static_cast<MidiKind>(status & 0xF0); }
  constexpr int channel() const { return status & 0x0F; }  // from 0

  constexpr bool isNoteOn() const { return kind() == MidiKind::NoteOn && data2 > 0; }
  constexpr bool isNoteOff() const {
    return kind() == MidiKind::NoteOff || (kind() == MidiKind::NoteOn && data2 == 0);
  }
  // Clock, Start, Continue, Stop or a song position.
  constexpr bool isForTransport() const {
    return status == kMidiSongPosition || (status >= kMidiClock && status <= kMidiStop);
  }
  bool operator==(const MidiMessage&) const = default;
};

constexpr MidiMessage controllerMessage(int channel, int number, int value) {
  return {static_cast<std::uint8_t>(static_cast<int>(MidiKind::Controller) | channel),
          static_cast<std::uint8_t>(number), static_cast<std::uint8_t>(value)};
}

}  // namespace descant
