// /record/start and /record/stop. Control thread. The worker makes and finishes the files. Destroy
// it once that has stopped.
#pragma once

#include <memory>
#include <string>

#include "control/controller.h"
#include "io/jack/audio_tap.h"
#include "io/loop/event_loop.h"

namespace descant {

class Recorder {
 public:
  Recorder(EventLoop& loop, Controller& controller, AudioTap& tap, Worker& worker);
  ~Recorder();

  // Call it when the tap has a new rate. A recording at another goes on in a new file.
  void followRate();

  // Appends the keys `recording` and `recorded`, with their values.
  void addStatus(OscMessage& status) const;

 private:
  struct Take;
  using Reply = std::function<void(const OscMessage&)>;

  void start(const OscRequest& request);
  void stop(const OscRequest& request);
  void begin(const std::string& name, const std::shared_ptr<Client>& owner, Reply reply);
  void end(const std::shared_ptr<Client>& asker, Reply reply);

  EventLoop& loop_;
  Controller& controller_;
  AudioTap& tap_;
  Worker& worker_;
  std::shared_ptr<Take> take_;
};

}  // namespace descant
