// An engine's render threads, at the priority of JACK's own, and the choice of when to use them.
#pragma once

#include <jack/jack.h>

#include <deque>

#include "engine/threads/render_threads.h"

namespace descant {

class JackThreads {
 public:
  // If `isAutomatic`, they are used only while the load calls for them.
  JackThreads(jack_client_t* client, RenderThreads& threads, bool isAutomatic);
  ~JackThreads();
  JackThreads(const JackThreads&) = delete;
  JackThreads& operator=(const JackThreads&) = delete;

  // Audio thread: rendering that much sound took `busySeconds`. Returns how many threads are used.
  std::size_t addCycle(double audioSeconds, double busySeconds);

 private:
  struct Thread {
    RenderThreads* threads;
    std::size_t number;
    jack_native_thread_t handle{};
  };

  RenderThreads& threads_;
  bool isAutomatic_;
  double neededFor_ = 0;  // seconds
  std::deque<Thread> running_;
};

}  // namespace descant
