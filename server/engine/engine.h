// Carries out commands on their frames, and makes sound a tick at a time. Audio thread.
#pragma once

#include "engine/midi/midi_input.h"
#include "engine/mixer/mixer.h"
#include "engine/time/transport.h"

namespace descant {

class Engine {
 public:
  Engine(const EngineSettings& settings, Mailbox& mailbox);

  Parts& parts() { return parts_; }
  const Parts& parts() const { return parts_; }

  MidiOutput& midiOutput() { return midiOutput_; }
  const MidiOutput& midiOutput() const { return midiOutput_; }

  // A tick is beginTick(), its commands, and finishTick().
  void beginTick();
  // `now` lies in this tick, and is not before that of the last command.
  void apply(const Command& command, Frame now);

  void finishTick();
  // Each pair's sound in the last tick.
  std::span<const StereoTick> outputs() const { return mixer_.outputs(); }
  void skip(Frame frames);                      // as Parts::skip
  bool isSilent() const { return !wasHeard_; }  // since the end of the last tick

 private:
  struct Applier;

  void advanceTo(Frame now);
  void applyPostponed(Frame now);
  void setServerParameter(const SetParameter& change, Frame now);
  void applySetting(const MidiSetting& setting, Frame now);
  void reportDocks(const Part& part);
  void endAnswer(std::uint32_t query, Frame now);

  Mailbox& mailbox_;
  Mixer mixer_;
  Parts parts_;
  MidiInput midi_;
  MidiOutput midiOutput_;
  Transport transport_;
  bool wasHeard_ = false;  // in the last tick

  // Continuous controllers, which wait for the next tick or command so as to cut no tick short.
  std::vector<Command> postponed_;

  // For the next NoteOn.
  std::vector<Override> overrides_;
  AudioRef<const Patch> notePatch_;
  AudioRef<NoteExtras> extras_;
};

}  // namespace descant
