// Sends the engine's MIDI through the sequencer, timed to leave with the sound of its frame. It is
// connected to other ports only while there is something to send, since a device that is held open
// is closed to other programs. Control thread.
#pragma once

#include "io/alsa/alsa_sequencer.h"
#include "io/jack/engine_link.h"
#include "io/jack/jack_playback.h"

namespace descant {

class AlsaOutput : public ModelListener {
 public:
  AlsaOutput(EventLoop& loop, AlsaSequencer& sequencer, Controller& controller, EngineLink& link,
             const Playback& playback);
  ~AlsaOutput() override;

  void reconfigure(const MidiConfig& config);
  // After a port has come.
  void connect();

  void parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) override;

 private:
  void send(Frame frame, const MidiMessage& message);

  AlsaSequencer& sequencer_;
  Controller& controller_;
  EngineLink& link_;
  const Playback& playback_;
  MidiConfig config_;
  MidiCoder encoder_ = newMidiCoder();
  double lastTime_ = 0;
  EventLoop::Timer disconnector_;
};

}  // namespace descant
