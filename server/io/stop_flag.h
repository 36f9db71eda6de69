#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>

namespace descant {

// Ends the loop of a thread that works now and then, without waiting out its pause.
class StopFlag {
 public:
  void raise() {
    const std::lock_guard lock(mutex_);
    isRaised_ = true;
    change_.notify_all();
  }

  // Returns false, and at once, if the flag is raised.
  bool pause(std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return !change_.wait_for(lock, time, [this] { return isRaised_; });
  }

 private:
  std::mutex mutex_;
  std::condition_variable change_;
  bool isRaised_ = false;
};

}  // namespace descant
