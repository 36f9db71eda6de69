#include "control/clocks/frame_clock.h"

#include <gtest/gtest.h>

#include <random>

namespace descant {
namespace {

// A sound card whose cycles are noticed late by a random time, now and then by milliseconds.
struct SimulatedCard {
  static constexpr double kRate = 48000;

  explicit SimulatedCard(double crystalError, Frame frames = 128)
      : rate(kRate * (1 + crystalError)), period(frames) {
    clock.restart(kRate);
  }

  void run(double seconds) {
    for (const double end = time + seconds; time < end; time += period / rate) {
      const double delay = usualDelay(random) + (random() % 50 == 0 ? 0.002 : 0);
      const Frame lost = clock.beginCycle(frame, time + delay, std::exchange(missed, 0));
      skipped += lost;
      frame += lost + period;
    }
  }

  double error() const { return clock.frameAt(time) - frame; }

  FrameClock clock;
  double rate;
  Frame period;
  double time = 1e6;
  Frame frame = 0;
  Frame missed = 0;
  Frame skipped = 0;
  std::mt19937 random{1};
  std::exponential_distribution<double> usualDelay{1 / 50e-6};
};

TEST(FrameClock, KeepsSpacingToAFrameThroughJitterAndDrift) {
  for (const double crystalError : {0.0, 100e-6, -100e-6, 1000e-6}) {
    for (const Frame period : {32, 128, 1024}) {
      SimulatedCard card(crystalError, period);
      card.run(60);
      for (int i = 0; i < 100; ++i) {
        card.run(0.3);
        ASSERT_NEAR(card.error(), 0, 1) << crystalError << " at period " << period;
      }
      EXPECT_EQ(card.skipped, 0);
    }
  }
}

TEST(FrameClock, SkipsTheTimeThatTheCardLost) {
  for (const double seconds : {0.003, 0.5, 30.0}) {
    SimulatedCard card(0);
    card.run(5);
    const double later = card.time + 40;
    const Frame scheduled = card.clock.frameAt(later);
    card.time += seconds;
    card.run(0.1);
    EXPECT_NEAR(card.skipped, seconds * SimulatedCard::kRate, 2);
    card.run(5);
    EXPECT_NEAR(card.clock.frameAt(later), scheduled, 6);
  }
}

TEST(FrameClock, SkipsMissedCyclesAtOnce) {
  SimulatedCard card(0);
  card.run(5);
  card.missed = 256;
  card.time += 256 / card.rate;
  card.run(1e-6);
  EXPECT_EQ(card.skipped, 256);
}

TEST(FrameClock, IgnoresAJumpInTheServersCountWhenNoTimePassed) {
  SimulatedCard card(0);
  card.run(5);
  card.missed = 1'000'000;
  card.run(1);
  EXPECT_EQ(card.skipped, 0);
}

TEST(FrameClock, RecoversFromFreewheeling) {
  SimulatedCard card(0);
  card.run(2);
  card.rate *= 50;
  card.run(0.2);
  card.rate /= 50;
  card.run(20);
  EXPECT_NEAR(card.error(), 0, 2);
}

}  // namespace
}  // namespace descant
