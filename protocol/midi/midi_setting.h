// What General MIDI, GS, XG and the MIDI Tuning Standard set by SysEx, whichever of them said it.
#pragma once

#include <array>
#include <cstdint>

#include "protocol/midi/midi_message.h"

namespace descant {

struct MidiSetting {
  enum class Kind : std::uint8_t {
    Reset,    // to power-on, in song mode
    GsReset,  // the same, but XG's drum banks then mean nothing
    EndSong,  // to power-on, out of song mode
    // These three ignore `channels`.
    MasterVolume,    // a gain
    MasterTuning,    // semitones
    MasterKeyShift,  // keys
    KeyShift,        // keys
    Drums,           // 0 or 1
    BendRange,       // semitones
    OctaveTuning,    // in `cents`
  };

  bool startsSong() const { return kind == Kind::Reset || kind == Kind::GsReset; }
  bool resets() const { return kind <= Kind::EndSong; }
  bool isForMaster() const { return kind >= Kind::MasterVolume && kind <= Kind::MasterKeyShift; }

  Kind kind = Kind::Reset;
  MidiChannels channels = kAllMidiChannels;
  float value = 0;
  MidiChannels drums = 1U << kMidiDrumChannel;  // after a reset
  std::array<std::int8_t, 12> cents{};          // from C up
  bool movesNotes = false;                      // that are sounding
};

}  // namespace descant
