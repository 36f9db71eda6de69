// Keeps an engine playing into JACK: waits for a server, and joins again whenever it has been lost.
// It has a thread of its own, since any call to a sick server may block.
#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <memory>
#include <string>

#include "engine/units.h"
#include "io/jack/jack_connections.h"
#include "io/loop/flag.h"
#include "io/service/config.h"

namespace descant {

class JackClient;

class JackDriver {
 public:
  // Called on that thread with a stream that has begun to play, again whenever its connections or
  // its period may have changed, and with null once it has ended.
  using Listener = std::function<void(const std::shared_ptr<JackStream>&)>;

  // It has sole use of `connections` until it has stopped.
  JackDriver(const Config& config, JackConnections& connections, FrameClock& clock, AudioTap& tap,
             Listener listener);
  ~JackDriver();

  // False once the audio thread, or a call to the server, has been stuck for some seconds.
  bool isResponsive() const;

  // Leaves the server. If that is not done in a moment it returns false, and the destructor would
  // block.
  bool stop();

 private:
  void run();
  void play();
  bool awaitFirstCycle(const JackClient& client);
  const char* supervise(JackClient& client, const std::shared_ptr<JackStream>& stream);
  bool pause(std::chrono::milliseconds time, const Flag* news = nullptr);  // false once stopped

  std::string name_;
  JackConfig config_;
  EngineSettings settings_;
  bool choosesThreads_;
  FrameClock& clock_;
  AudioTap& tap_;
  Listener listener_;
  JackConnections& connections_;
  std::string complaint_;
  std::atomic<double> heartbeat_;
  Flag stop_;
  std::future<void> thread_;
};

}  // namespace descant
