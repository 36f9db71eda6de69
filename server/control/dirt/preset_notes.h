// The note of an event that plays a preset, an alias or its part's own sound. Control thread.
#pragma once

#include "control/dirt/dirt_note.h"
#include "control/dirt/part_note_patch.h"
#include "control/dirt/patch_variants.h"
#include "control/model/model.h"

namespace descant {

class PresetNotes {
 public:
  // Throws BadInput.
  DirtNote noteOf(const DirtKeys& keys, const DirtSound& sound, const Model& model);

 private:
  void takeVariant(const DirtKeys& keys, const Model& model, DirtNote& voice);

  PatchVariants variants_;
  std::array<PartNotePatch, kParts> partSounds_;
};

}  // namespace descant
