// JACK's process callback: an engine playing into one server, at one rate.
#pragma once

#include <jack/types.h>

#include <atomic>
#include <cstdint>
#include <optional>

#include "engine/engine_handle.h"
#include "io/jack/jack_threads.h"
#include "io/jack/overload_guard.h"

namespace descant {

class AudioTap;
class FrameClock;

struct JackPorts {
  std::vector<jack_port_t*> outputs;  // the left and the right of each pair
  jack_port_t* midi = nullptr;
  jack_port_t* midiOut = nullptr;
};

// What JACK's threads tell the others.
struct StreamMeters {
  std::atomic<std::uint64_t> cyclesBegun = 0;
  std::atomic<std::uint64_t> cyclesDone = 0;
  std::atomic<std::uint32_t> period = 0;
  std::atomic<float> load = 0;
  std::atomic<std::uint32_t> threads = 1;  // that render
  std::atomic<std::uint64_t> xruns = 0;
  std::atomic<bool> isFreewheeling = false;
  std::atomic<std::uint32_t> connectedOutputs = 0;
  std::atomic<int> midiReceivers = 0;
  std::atomic<std::uint64_t> midiEvents = 0;  // that have come in
  std::atomic<bool> hasMidiSender = false;
  std::atomic<bool> hasHeardMidi = false;  // the reader clears this
  std::atomic<bool> hasLostMidi = false;   // and this: a sender left, or events found no room
};

class JackStream {
 public:
  JackStream(jack_client_t* client, const EngineSettings& settings, bool choosesThreads,
             FrameClock& clock, AudioTap& tap);

  EngineHandle& engine() { return engine_; }
  StreamMeters& meters() { return meters_; }

  // Audio thread.
  void process(jack_client_t* client, const JackPorts& ports, jack_nframes_t frames);

 private:
  void keepTime(jack_client_t* client, jack_nframes_t frames);
  void takeMidi(void* buffer, jack_nframes_t frames);
  void giveMidi(void* buffer, Frame start, jack_nframes_t frames);

  EngineHandle engine_;
  JackThreads threads_;
  FrameClock& clock_;
  AudioTap& tap_;
  OverloadGuard guard_;
  std::optional<jack_nframes_t> nextServerFrame_;
  StreamMeters meters_;
};

}  // namespace descant
