#include "io/loop/worker_thread.h"

#include <utility>

namespace descant {

WorkerThread::WorkerThread(EventLoop& loop, EventLoop::Task afterEach)
    : loop_(loop), afterEach_(std::move(afterEach)) {}

void WorkerThread::runFor(const void* owner, std::function<void()> job,
                          std::function<void()> done) {
  const std::lock_guard lock(mutex_);
  const auto [followers, isFirst] = followers_.try_emplace(owner);
  (isFirst ? ready_ : followers->second).push_back({owner, std::move(job), std::move(done)});
  if (!isStopping_ && threads_.size() < std::min(followers_.size(), kMaxThreads)) {
    threads_.emplace_back([this] { work(); });
  }
  change_.notify_one();
}

void WorkerThread::stop() {
  {
    const std::lock_guard lock(mutex_);
    isStopping_ = true;
    change_.notify_all();
  }
  for (std::thread& thread : std::exchange(threads_, {})) thread.join();
}

void WorkerThread::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    change_.wait(lock, [this] { return isStopping_ || !ready_.empty(); });
    if (ready_.empty()) return;
    Task task = std::move(ready_.front());
    ready_.pop_front();
    lock.unlock();
    task.job();
    const void* const owner = task.owner;
    // The job goes along, so that what it has captured is released on the control thread.
    loop_.post([this, finished = std::move(task)] {
      if (finished.done) finished.done();
      afterEach_();
    });
    lock.lock();
    std::deque<Task>& followers = followers_[owner];
    if (followers.empty()) {
      followers_.erase(owner);
    } else {
      ready_.push_back(std::move(followers.front()));
      followers.pop_front();
    }
  }
}

}  // namespace descant
