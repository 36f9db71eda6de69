// A Worker on threads of its own. They are started as owners come to need them at the same time.
#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

#include "control/worker.h"
#include "io/loop/event_loop.h"

namespace descant {

class WorkerThread : public Worker {
 public:
  // `afterEach` follows each job's `done`.
  WorkerThread(EventLoop& loop, EventLoop::Task afterEach);
  ~WorkerThread() override { stop(); }

  void runFor(const void* owner, std::function<void()> job, std::function<void()> done) override;

  // Finishes the jobs that it has, since one may be a save.
  void stop();

 private:
  static constexpr std::size_t kMaxThreads = 4;  // each may hold a large file in memory

  struct Task {
    const void* owner;
    std::function<void()> job;
    std::function<void()> done;
  };

  void work();

  EventLoop& loop_;
  EventLoop::Task afterEach_;
  std::mutex mutex_;
  std::condition_variable change_;
  std::deque<Task> ready_;  // one at most for each owner
  std::map<const void*, std::deque<Task>>
      followers_;  // by each owner that has a job ready or running
  bool isStopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace descant
