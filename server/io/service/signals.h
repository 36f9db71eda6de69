// Hands SIGINT, SIGTERM, SIGHUP and reloadSignal() to the loop. Make it before any thread, so that
// none of them is ever interrupted.
#pragma once

#include <functional>

#include "io/loop/descriptor.h"
#include "io/loop/event_loop.h"

namespace descant {

class Signals {
 public:
  Signals(EventLoop& loop, std::function<void(int number, pid_t sender)> handler);

 private:
  Descriptor descriptor_;
  EventLoop::Watch watch_;
};

}  // namespace descant
