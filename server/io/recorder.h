#pragma once

#include <memory>
#include <string>

#include "control/controller.h"
#include "io/event_loop.h"
#include "io/recording.h"

namespace descant {

// /record/start and /record/stop. Control thread.
class Recorder {
 public:
  Recorder(EventLoop& loop, Controller& controller, AudioTap& tap);
  ~Recorder();

  // Call it when the tap has a new rate. A recording at another goes on in a new file.
  void followRate();

 private:
  void start(const OscRequest& request);
  OscMessage begin();
  OscMessage end();

  EventLoop& loop_;
  Controller& controller_;
  AudioTap& tap_;
  std::string name_;
  std::shared_ptr<Client> owner_;  // who started it, and hears of trouble
  std::uint64_t take_ = 0;
  std::unique_ptr<Recording> recording_;
};

}  // namespace descant
