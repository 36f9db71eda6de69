// Between the bytes of a DX7's voice and a preset.
#pragma once

#include "control/model/preset.h"
#include "protocol/midi/dx7_dump.h"

namespace descant {

struct Dx7Value {
  ParamId id;
  float value;
};

// For a byte before the name. The value is clamped.
Dx7Value valueOfDx7Byte(std::size_t index, std::uint8_t byte);

// It sounds as on a DX7, with macros 1 to 3 ready for use. Its description is the voice's name.
Preset presetOfDx7Voice(const Dx7Voice& voice);

// Values are rounded. `name` serves if the description is empty, or too long to be a voice's name.
Dx7Voice dx7VoiceOf(const Preset& preset, std::string_view name);

}  // namespace descant
