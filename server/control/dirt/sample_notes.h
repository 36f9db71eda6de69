// The note of an event that plays a file. Control thread.
#pragma once

#include "control/dirt/dirt_note.h"

namespace descant {

class SampleNotes {
 public:
  SampleNotes();

  // `fileSeconds` is the file's duration. Throws BadInput.
  DirtNote noteOf(const DirtKeys& keys, double fileSeconds) const;

 private:
  void takeTidalLength(const DirtKeys& keys, double naturalSeconds, DirtNote& voice) const;
  void takeStrudelLength(const DirtKeys& keys, double naturalSeconds, DirtNote& voice) const;

  // Every such event has one of the two, so that an orbit's events share their lanes.
  std::shared_ptr<const Patch> plain_, looping_;
};

}  // namespace descant
