// Carries out commands on their frames, and makes sound a tick at a time. Audio thread.
#pragma once

#include "dsp/master/master.h"
#include "engine/midi/midi_input.h"

namespace descant {

class Engine {
 public:
  Engine(const EngineSettings& settings, Mailbox& mailbox);

  Parts& parts() { return parts_; }
  const Parts& parts() const { return parts_; }

  // `now` lies in this tick, and is not before that of the last command.
  void apply(const Command& command, Frame now);

  void finishTick(StereoTick& out);
  void skip(Frame frames);                      // as Parts::skip
  bool isSilent() const { return !wasHeard_; }  // since the end of the last tick

 private:
  struct Applier;

  void setServerParameter(const SetParameter& change, Frame now);

  Parts parts_;
  MidiInput midi_;
  Master master_;
  Glide tempo_{120};
  Glide masterGain_{1};
  float lastMasterGain_ = 1;
  bool blocksDc_ = true;
  bool limits_ = true;
  bool wasHeard_ = false;  // in the last tick

  // For the next NoteOn.
  std::vector<Override> overrides_;
  AudioRef<const Patch> notePatch_;
};

}  // namespace descant
