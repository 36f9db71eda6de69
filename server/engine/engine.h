#pragma once

#include "dsp/master/master.h"
#include "engine/midi/midi_input.h"

namespace descant {

// Carries out commands on their frames, and makes sound a tick at a time. Audio thread.
class Engine {
 public:
  Engine(const EngineSettings& settings, Mailbox& mailbox);

  Ensemble& ensemble() { return ensemble_; }
  const Ensemble& ensemble() const { return ensemble_; }

  // `now` lies in this tick, and is not before that of the last command.
  void apply(const Command& command, Frame now);

  void finishTick(StereoTick& out);
  void skip(Frame frames);                      // as Ensemble::skip
  bool isSilent() const { return !wasHeard_; }  // since the end of the last tick

 private:
  struct Applier;

  void setServerParameter(const SetParameter& change, Frame now);

  Ensemble ensemble_;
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
  Held<const Patch> guest_;
};

}  // namespace descant
