// Sets up a lane's EventRows. Audio thread.
#pragma once

#include "engine/voice/voice_group.h"

namespace descant {

// As for a plain note. A voice that is sounding goes on as it was.
void clearEventRows(Lane lane);

// Takes the keys of the voice's event, or their defaults if it has none. Its filters ring on.
void loadEventRows(Lane lane, const ControlBuses& buses);

// For a crossfade copy, since the original goes on with the event's EventDelays.
void dropEventDelays(Lane lane);

// Whether the voice has an effect that may still sound when its envelope has ended.
bool hasEventEffects(Lane lane);

}  // namespace descant
