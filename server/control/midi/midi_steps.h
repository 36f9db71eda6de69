// What a stream of MIDI bytes asks for, as steps to take in order.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "control/files/presets/preset_library.h"
#include "control/model/model.h"
#include "protocol/midi/sysex_settings.h"

namespace descant {

// A sound for the parts on some channels, or a set-up.
struct ProgramLoad {
  MidiChannels channels;
  MidiProgram program;
  bool isForSetList = false;

  // Filled in from the files.
  PresetPointer preset;  // null where the program map has none
  SetupPointer setup;
  std::string error;
};

// One that is none of General MIDI's, GS's, XG's or the tuning standard's.
struct OtherSysex {
  OscBlob bytes;
};

struct DroppedSysex {
  std::string cause;
};

using MidiStep = std::variant<MidiMessage, MidiSetting, KeyTunings, ProgramLoad, OtherSysex,
                              DroppedSysex, ResumeChannels>;
using MidiSteps = std::vector<MidiStep>;

}  // namespace descant
