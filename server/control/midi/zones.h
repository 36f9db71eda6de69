// Keeps the parameters under mpe/ in step with what MIDI says, and the other way round. Control
// thread.
#pragma once

#include "control/handlers/handlers.h"

namespace descant {

// For a controller or a System Reset, before the model's MidiMemory has it. The engine does the
// same by itself.
void followMpeZones(ControlServices& services, const RequestContext& context,
                    const MidiMessage& message);

// As RPN 6 does.
void setMpeZone(ControlServices& services, const RequestContext& context, int master, int members);

// Parameters and their values, in the order in which to set them.
using ZoneValues = std::vector<std::pair<ParamId, float>>;

// Takes away the zones that have any of the channels as a member, and returns what they were.
ZoneValues clearMpeZones(ControlServices& services, const RequestContext& context,
                         MidiChannels channels);

}  // namespace descant
