#include "io/jack/overload_guard.h"

#include <gtest/gtest.h>

namespace descant {
namespace {

// Returns the voices that are left after two seconds.
std::size_t voicesLeft(std::size_t voices, double loadPerVoice, double fixedLoad = 0,
                       std::uint32_t period = 128) {
  OverloadGuard guard(48000);
  for (std::uint32_t frame = 0; frame < 96000; frame += period) {
    voices -= guard.addCycle(period, (fixedLoad + voices * loadPerVoice) * period / 48000, voices);
  }
  EXPECT_NEAR(guard.load(), fixedLoad + voices * loadPerVoice, 0.05);
  return voices;
}

TEST(OverloadGuard, LeavesALoadThatFits) { EXPECT_EQ(voicesLeft(800, 0.001), 800U); }

TEST(OverloadGuard, ShedsDownToWhatFits) {
  for (const std::uint32_t period : {16, 128, 2048}) {
    EXPECT_NEAR(voicesLeft(3000, 0.001, 0, period), 700, 2);
  }
}

TEST(OverloadGuard, KeepsSomeVoicesWhenTheyAreNotTheCause) {
  EXPECT_EQ(voicesLeft(100, 0.0001, 0.95), 8U);
}

TEST(OverloadGuard, IgnoresBeingPreempted) {
  OverloadGuard guard(48000);
  for (int cycle = 0; cycle < 1000; ++cycle) {
    EXPECT_EQ(guard.addCycle(128, cycle % 5 < 2 ? 0.02 : 0.0005, 100), 0U);
  }
}

}  // namespace
}  // namespace descant
