// The interface for running slow jobs, such as reading files, off the control thread.
#pragma once

#include <functional>

namespace descant {

class Worker {
 public:
  virtual ~Worker() = default;

  // Runs `job` off the control thread, then `done` on it. The jobs of one `owner` run one at a
  // time, in order, and do not wait for another's. Jobs do not throw. A worker must be stopped
  // before whatever gave it jobs is destroyed.
  virtual void runFor(const void* owner, std::function<void()> job, std::function<void()> done) = 0;
  // For the server's own chores.
  void run(std::function<void()> job, std::function<void()> done) {
    runFor(nullptr, std::move(job), std::move(done));
  }
};

// For offline work, where nothing is gained by not waiting.
class InlineWorker : public Worker {
 public:
  void runFor(const void* /*owner*/, std::function<void()> job,
              std::function<void()> done) override {
    job();
    done();
  }
};

}  // namespace descant
