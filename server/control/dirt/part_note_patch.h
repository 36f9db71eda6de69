// Caches a part's sound as a note patch for /dirt/play. Each note patch takes one of the engine's
// few voice batches, so it is kept while knobs move, and the notes carry the differences.
#pragma once

#include "engine/commands/command.h"
#include "engine/patch/patch.h"

namespace descant {

class PartNotePatch {
 public:
  // The patch that sounds as `own` does, given the overrides that this puts before the others.
  std::shared_ptr<const Patch> follow(const std::shared_ptr<const Patch>& own,
                                      std::vector<Override>& overrides);

 private:
  bool findDifferences(Sound sound);

  std::shared_ptr<const Patch> own_;  // as last seen
  std::shared_ptr<const Patch> notePatch_;
  std::vector<Override> differences_;
};

}  // namespace descant
