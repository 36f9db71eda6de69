#include "io/worker_thread.h"

#include <utility>

namespace descant {

WorkerThread::WorkerThread(EventLoop& loop, EventLoop::Task afterEach)
    : loop_(loop), afterEach_(std::move(afterEach)), thread_([this] { work(); }) {}

void WorkerThread::run(std::function<void()> job, std::function<void()> done) {
  const std::lock_guard lock(mutex_);
  errands_.push_back({std::move(job), std::move(done)});
  change_.notify_one();
}

void WorkerThread::stop() {
  {
    const std::lock_guard lock(mutex_);
    isStopping_ = true;
    change_.notify_one();
  }
  if (thread_.joinable()) thread_.join();
}

void WorkerThread::work() {
  for (;;) {
    std::unique_lock lock(mutex_);
    change_.wait(lock, [this] { return isStopping_ || !errands_.empty(); });
    if (errands_.empty()) return;
    Errand errand = std::move(errands_.front());
    errands_.pop_front();
    lock.unlock();

    errand.job();
    // The job goes along, so that what it has captured is released on the control thread.
    loop_.post([this, finished = std::move(errand)] {
      if (finished.done) finished.done();
      afterEach_();
    });
  }
}

}  // namespace descant
