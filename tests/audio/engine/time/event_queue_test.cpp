#include "engine/time/event_queue.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace descant {
namespace {

// Small rooms make the queue overflow into the heap.
TEST(EventQueue, GivesCommandsInOrderOfFrameThenOfArrival) {
  std::mt19937 random(1);
  for (const std::size_t room : {1, 4, 1000}) {
    EventQueue agenda(room);
    std::set<std::pair<Frame, std::uint64_t>> waiting;
    std::uint64_t order = 0;
    for (Frame now = 0; now < 2000; now += 4) {
      for (auto left = random() % 6; left > 0; --left) {
        const Frame frame = now + static_cast<Frame>(random() % 3 == 0 ? random() % 40 : 0);
        agenda.add({{{.frame = frame}, Panic()}, ++order});
        waiting.emplace(frame, order);
      }
      agenda.takeBefore(now + 4, [&](const EventQueue::Entry& entry) {
        EXPECT_EQ(std::pair(entry.command.stamp.frame, entry.order), *waiting.begin());
        EXPECT_LT(entry.command.stamp.frame, now + 4);
        waiting.erase(waiting.begin());
      });
      ASSERT_EQ(agenda.size(), waiting.size());
      ASSERT_TRUE(waiting.empty() || waiting.begin()->first >= now + 4);
    }
  }
}

}  // namespace
}  // namespace descant
