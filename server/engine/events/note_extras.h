// What one note brings along that is too large for a command. The control thread makes and frees
// it, and the note's voice refers to it.
#pragma once

#include <optional>

#include "dsp/audio_ref.h"
#include "dsp/samples/sample_slot.h"
#include "engine/events/event_delays.h"
#include "engine/events/event_settings.h"

namespace descant {

struct NoteExtras : RefCounted {
  SamplePointer sample;              // in place of its patch's, if that has the sample generator
  bool chokesOnlyItsSample = false;  // within its choke group
  std::optional<EventSettings> event;
  EventDelays delays;  // EngineHandle makes those that the event needs
};

}  // namespace descant
