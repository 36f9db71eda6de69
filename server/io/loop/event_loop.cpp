#include "io/loop/event_loop.h"

// Boost 1.74 uses std::exchange without including it.
// clang-format off
#include <utility>
// clang-format on

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>

namespace descant {

struct EventLoop::Timer::State {
  boost::asio::steady_timer timer;
  Task task;
  bool isSet = false;
};

EventLoop::Timer::Timer(EventLoop& loop, Task task)
    : state_(new State{boost::asio::steady_timer(loop.context()), std::move(task)}) {}

EventLoop::Timer::~Timer() = default;

void EventLoop::Timer::fireWithin(double seconds) {
  const auto deadline =
      std::chrono::steady_clock::now() +
      std::chrono::ceil<std::chrono::nanoseconds>(std::chrono::duration<double>(seconds));
  if (state_->isSet && state_->timer.expiry() <= deadline) return;
  state_->isSet = true;
  state_->timer.expires_at(deadline);
  state_->timer.async_wait([state = state_.get()](const boost::system::error_code& error) {
    if (!error && std::exchange(state->isSet, false)) state->task();
  });
}

struct EventLoop::Watch::State {
  boost::asio::posix::stream_descriptor descriptor;
  Task task;

  void wait() {
    descriptor.async_wait(boost::asio::posix::descriptor_base::wait_read,
                          [this](const boost::system::error_code& error) {
                            if (error) return;
                            task();
                            wait();
                          });
  }
};

EventLoop::Watch::Watch(EventLoop& loop, int descriptor, Task task)
    : state_(new State{{loop.context(), descriptor}, std::move(task)}) {
  state_->wait();
}

EventLoop::Watch::~Watch() { state_->descriptor.release(); }

EventLoop::EventLoop() : context_(std::make_unique<boost::asio::io_context>(1)) {}

EventLoop::~EventLoop() = default;

void EventLoop::run() {
  const auto guard = boost::asio::make_work_guard(*context_);
  context_->run();
}

void EventLoop::stop() { context_->stop(); }

void EventLoop::post(Task task) { boost::asio::post(*context_, std::move(task)); }

}  // namespace descant
