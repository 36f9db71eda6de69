// What the audio thread tells the control thread. All of it is trivially copyable.
#pragma once

#include <cstdint>
#include <variant>

#include "engine/units.h"
#include "protocol/midi/midi_message.h"
#include "protocol/parameters/parameter_id.h"

namespace descant {

// A controller, a program change or a reset came in through JACK. The engine has done its share.
struct MidiReport {
  Frame frame = 0;
  MidiMessage message;
};

// MIDI changed a parameter: voice/bend_range, voice/mode or the tempo.
struct ParameterReport {
  Frame frame = 0;
  std::uint8_t part = 0;
  ParamId id = 0;
  float value = 0;
};

// SysEx, or a piece of it, came in through JACK. Its bytes wait in a queue of their own, behind
// those of reports that found no room.
struct SysexReport {
  std::uint32_t size = 0;
  std::uint32_t lostBytes = 0;
};

// A message that leaves on that frame.
struct MidiOutReport {
  Frame frame = 0;
  MidiMessage message;
};

// A docked parameter as it sounds, in real units.
struct DockReport {
  ParamId id = 0;
  float value = 0;
};

// Ends the answer to a query.
struct QueryReport {
  std::uint32_t query = 0;
  double position = 0;  // of the transport
  bool isRunning = true;
};

using Report =
    std::variant<MidiReport, ParameterReport, SysexReport, MidiOutReport, DockReport, QueryReport>;

}  // namespace descant
