#pragma once

#include <utility>

#include "dsp/shared.h"
#include "engine/routing.h"
#include "engine/sound.h"

namespace descant {

// A sound, ready for the audio thread. It never changes, and serves any sample rate and any number
// of parts. Building one takes some microseconds.
class Patch : public Shared {
 public:
  explicit Patch(Sound description)
      : sound(std::move(description)), routing(compileRouting(sound)) {}

  const Sound sound;
  const Routing routing;
};

}  // namespace descant
