#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "control/worker.h"
#include "io/event_loop.h"

namespace descant {

class WorkerThread : public Worker {
 public:
  // `afterEach` follows each job's `done`.
  WorkerThread(EventLoop& loop, EventLoop::Task afterEach);
  ~WorkerThread() override { stop(); }

  void run(std::function<void()> job, std::function<void()> done) override;

  // Finishes the jobs that it has, since one may be a save.
  void stop();

 private:
  struct Errand {
    std::function<void()> job;
    std::function<void()> done;
  };

  void work();

  EventLoop& loop_;
  EventLoop::Task afterEach_;
  std::mutex mutex_;
  std::condition_variable change_;
  std::deque<Errand> errands_;
  bool isStopping_ = false;
  std::thread thread_;
};

}  // namespace descant
