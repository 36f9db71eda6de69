// The sends that MIDI sets, and how the parts of a song share the reverb bus in place of each
// running its own. Control thread.
#pragma once

#include "control/handlers/handlers.h"

namespace descant {

// Controllers 91 and 93. Others are ignored.
void setSendByMidi(ControlServices& services, RequestContext context, const MidiMessage& message);

// For the parts on those channels that follow programs.
void loadProgram(ControlServices& services, RequestContext context, MidiChannels channels,
                 const LoadedPreset& loaded);

// After a reset. A part that is no longer in a song also gets its own reverb back.
void resetSends(ControlServices& services, RequestContext context, MidiChannels channels);

}  // namespace descant
