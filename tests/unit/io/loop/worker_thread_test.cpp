#include "io/loop/worker_thread.h"

#include <gtest/gtest.h>

#include <future>

namespace descant::test {
namespace {

TEST(WorkerThread, AJobWaitsOnlyForThoseOfItsOwner) {
  EventLoop loop;
  WorkerThread worker(loop, [] {});
  const int slow = 0, quick = 0;
  std::promise<void> gate;
  std::string order;
  // The time only bounds a failure.
  const auto stall = [&] { gate.get_future().wait_for(std::chrono::seconds(5)); };
  worker.runFor(&slow, stall, [&] { order += "a"; });
  worker.runFor(
      &slow, [] {},
      [&] {
        order += "b";
        loop.stop();
      });
  worker.runFor(
      &quick, [] {},
      [&] {
        order += "c";
        gate.set_value();
      });
  EventLoop::Timer limit(loop, [&] { loop.stop(); });
  limit.fireWithin(20);
  loop.run();
  EXPECT_EQ(order, "cab");
}

}  // namespace
}  // namespace descant::test
