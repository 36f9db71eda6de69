// All that follows the parts' strips: the buses, the meters, and a master for each output pair.
// Audio thread.
#pragma once

#include "dsp/master/master.h"
#include "engine/mixer/bus.h"

namespace descant {

class Mixer {
 public:
  Mixer(const EngineSettings& settings, Meters& meters);

  MixBuffers& buffers() { return buffers_; }
  // Those of the last tick, until the next begins.
  std::span<const StereoTick> outputs() const { return buffers_.outputs; }
  bool isRinging() const { return std::ranges::any_of(buses_, &Bus::isAwake); }

  // A parameter of the master or of a bus. Unless sound `isHeard`, the master's gain may jump.
  void set(const SetParameter& change, Frame now, bool isHeard);
  // MIDI's master volume, a gain beside master/gain.
  void setMidiVolume(float gain, Frame now, bool isHeard);
  float midiVolume(Frame now) const { return midiVolume_.at(now); }
  void skip(Frame frames);
  void flushBuses();

  // Before any part is rendered, and after all are. `start` is the tick's first frame.
  void beginTick();
  void finishTick(Frame start, const Beat& beat);

 private:
  void readMeters();
  float masterGainAt(Frame frame) const { return masterGain_.at(frame) * midiVolume_.at(frame); }

  MixBuffers buffers_;
  Meters& meters_;
  std::vector<Bus> buses_;
  std::vector<Master> masters_;
  Glide masterGain_{1}, midiVolume_{1};
  float lastMasterGain_ = 1;
  bool blocksDc_ = true;
  bool limits_ = true;
};

}  // namespace descant
