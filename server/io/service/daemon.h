// All the parts of the running synthesizer, put together for one config.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "control/files/state/state_keeper.h"
#include "io/files/recorder.h"
#include "io/jack/audio_tap.h"
#include "io/jack/engine_link.h"
#include "io/jack/jack_driver.h"
#include "io/loop/worker_thread.h"
#include "io/net/network.h"
#include "io/net/osc/osc_gateway.h"
#include "io/service/config.h"
#include "io/service/signals.h"

namespace descant {

class AlsaInput;

// What outlives a daemon that is rebuilt for a new config.
struct CarriedOver {
  std::optional<Model> model;
  std::filesystem::path stateFile;  // where the model was being saved, if anywhere
  std::shared_ptr<const FolderLock> stateLock;
  JackConnections connections;
};

class Daemon {
 public:
  // Throws BadInput for a port in use or a preset that cannot be loaded.
  Daemon(const Config& config, CarriedOver& carriedOver);
  ~Daemon();

  // Takes the process that awaits an answer, if one does. Returns whether the daemon may run on.
  using Reload = std::function<bool(std::optional<pid_t> asker)>;

  // Until a signal or `reload` stops it. Then it saves, and leaves its carriedOver. Returns false
  // if JACK did not let go, in which case the destructor would block.
  bool run(Reload reload);
  bool wasToldToStop() const { return wasToldToStop_; }

  // Takes the log level and the choice of MIDI ports, and loads the presets that differ.
  void reconfigure(const Config& before, const Config& after);

 private:
  void loadSounds(const Config& config);
  void openSequencer();
  void answerMidiInputs(const OscRequest& request) const;
  void onSignal(int number, pid_t sender);
  void onStream(std::shared_ptr<JackStream> stream);
  void onPlayback(const Playback& playback);
  void tick();

  Config config_;
  CarriedOver& carriedOver_;
  Reload reload_;
  bool wasToldToStop_ = false;
  Playback playback_;
  EventLoop loop_;
  Signals signals_;
  FrameClock clock_;
  AudioTap tap_;
  WorkerThread loader_;
  WorkerThread saver_;
  WorkerThread recordist_;  // apart, so that syncing a long recording delays nobody's preset
  WorkerThread uploader_;
  Controller controller_;
  EngineLink link_;
  OscGateway gateway_;
  Recorder recorder_;
  Network network_;
  std::optional<StateKeeper> keeper_;
  std::unique_ptr<AlsaInput> alsa_;
  bool hasMissedSequencer_ = false;
  EventLoop::Timer sequencerRetry_;
  EventLoop::Timer ticker_;
  std::optional<JackDriver> jack_;
};

// Throws the BadInput that starting with this config would, for a preset.
void checkPresets(const Config& config);

}  // namespace descant
