// Reads the SysEx of General MIDI, GS, XG and the MIDI Tuning Standard, for any device number. Each
// function takes one message, from F0 to F7. What is unknown or cut off gives nothing.
#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "protocol/byte_reader.h"
#include "protocol/midi/midi_setting.h"

namespace descant {

// One GS message may write to several addresses in a row.
struct SysexSettings {
  const MidiSetting* begin() const { return items.data(); }
  const MidiSetting* end() const { return items.data() + size; }
  void add(const MidiSetting& setting) {
    if (size < items.size()) items[size++] = setting;
  }

  std::array<MidiSetting, 2> items;
  std::size_t size = 0;
  const char* fault = nullptr;  // why a message that is meant for us was dropped
};

// Does not allocate.
SysexSettings readSysexSettings(Bytes sysex);

// Pitches for some keys of a tuning program.
struct KeyTunings {
  int program = 0;  // 128 times its bank, plus its number
  bool movesNotes = false;
  std::vector<std::pair<std::uint8_t, double>> pitches;  // as twelve-tone MIDI numbers
};

std::optional<KeyTunings> readKeyTunings(Bytes sysex);

// The channels whose next notes it may change; a DX7's dump counts too. Does not allocate.
MidiChannels channelsChangedBy(Bytes sysex);

// Where each channel goes; -1 is nowhere.
using ChannelMap = std::array<int, kMidiChannels>;

// Rewrites a message for some channels, so that it is for those that they go to. Returns false if
// that leaves none.
bool moveToChannels(std::vector<std::uint8_t>& sysex, const ChannelMap& map);

}  // namespace descant
