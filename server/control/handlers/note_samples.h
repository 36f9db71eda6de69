// The keys sample/name and sample/index of a note. Control thread.
#pragma once

#include <array>

#include "control/handlers/handlers.h"

namespace descant {

class NoteSamples {
 public:
  // What the note plays: a patch instead of the part's, if need be, and the file.
  struct Choice {
    std::shared_ptr<const Patch> patch;
    std::unique_ptr<NoteExtras> extras;
  };

  // A key that is not given is the sound's own. A sound that has another generator, or is a kit,
  // plays the file with the rest of its settings. `preset` and `set` may be null. Throws BadInput.
  Choice choose(const PartModel& part, const PresetPointer& preset, SampleSetPointer set,
                std::optional<int> index);

 private:
  std::shared_ptr<const Patch> withSampleGenerator(const std::shared_ptr<const Patch>& source);

  // The last few, so that notes of one sound share their lanes. They hold no samples.
  struct Derived {
    std::weak_ptr<const Patch> source;
    std::shared_ptr<const Patch> patch;
  };
  std::array<Derived, 2 * kParts> derived_;
  std::size_t next_ = 0;
};

}  // namespace descant
