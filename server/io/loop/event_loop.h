// The control thread. Timers and watches go after run() has returned, and before the loop does.
#pragma once

#include <functional>
#include <memory>

namespace boost::asio {
class io_context;  // NOLINT(readability-identifier-naming)
}

namespace descant {

class EventLoop {
 public:
  using Task = std::function<void()>;

  class Timer {
   public:
    Timer(EventLoop& loop, Task task);
    ~Timer();

    // Runs the task once, within that time. Of several calls the earliest deadline holds.
    void fireWithin(double seconds);

   private:
    struct State;
    std::unique_ptr<State> state_;
  };

  // Runs the task whenever the descriptor, which stays the caller's, has something to read.
  class Watch {
   public:
    Watch(EventLoop& loop, int descriptor, Task task);
    ~Watch();

   private:
    struct State;
    std::unique_ptr<State> state_;
  };

  EventLoop();
  ~EventLoop();

  void run();  // until stop()
  void stop();
  void post(Task task);  // any thread

  boost::asio::io_context& context() { return *context_; }

 private:
  std::unique_ptr<boost::asio::io_context> context_;
};

}  // namespace descant
