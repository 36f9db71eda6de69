#include "control/clocks/sender_clocks.h"

#include <gtest/gtest.h>

#include "protocol/osc/timetag.h"

namespace descant {
namespace {

class SenderClocksTest : public testing::Test {
 protected:
  static constexpr double kDay = 86400;

  // How long after its arrival an event plays that is stamped `lead` ahead by the sender's clock.
  double send(double lead, const std::string& sender = "a") {
    const auto reading = clocks.read(sender, addSeconds(theirs, lead), now);
    warnings += reading.secondsAhead.has_value();
    return reading.time - now.steady;
  }

  void wait(double seconds) {
    now = {addSeconds(now.wall, seconds), now.steady + seconds};
    theirs = addSeconds(theirs, seconds);
  }

  SenderClocks clocks;
  Instant now{Timetag{0xFFFFFFFE} << 32, 500};  // timetags wrap two seconds later
  Timetag theirs = now.wall;
  int warnings = 0;
};

TEST_F(SenderClocksTest, BelievesStampsWithinTheWindow) {
  for (const double lead : {-0.99, 0.0, 0.2, 59.9}) EXPECT_NEAR(send(lead), lead, 1e-6);
  EXPECT_EQ(warnings, 0);
}

TEST_F(SenderClocksTest, KeepsTheSpacingOfAWrongClockAndWarnsOnce) {
  for (const double error : {-1.3, 61.0, -kDay, 365 * kDay}) {
    const std::string sender = std::to_string(error);
    EXPECT_NEAR(send(error + 0.2, sender), 0.1, 1e-6);
    wait(0.01);
    EXPECT_NEAR(send(error + 0.25, sender), 0.15, 1e-6);
    EXPECT_NEAR(send(error + 2.2, sender), 2.1, 1e-6);
  }
  EXPECT_EQ(warnings, 4);
  EXPECT_NEAR(send(0.3), 0.3, 1e-6);
}

TEST_F(SenderClocksTest, TakesTheOffsetAfreshWhenTheClockJumpsAgain) {
  send(-kDay);
  wait(5);
  EXPECT_NEAR(send(kDay), 0.1, 1e-6);
  wait(5);
  EXPECT_NEAR(send(0.3), 0.3, 1e-6);
  EXPECT_EQ(warnings, 1);
}

TEST_F(SenderClocksTest, AStepOfOurClockDoesNotMoveASendersEvents) {
  for (const double step : {kDay, -2 * kDay, kDay}) {
    EXPECT_NEAR(send(0.4), 0.4, 1e-6);
    now.wall = addSeconds(now.wall, step);
    wait(0.01);
    EXPECT_NEAR(send(0.4), 0.4, 1e-6);
  }
}

TEST_F(SenderClocksTest, ANoteOffDoesNotOvertakeItsNoteWhenTheSendersClockSteps) {
  const double noteOn = send(0.3);
  theirs = addSeconds(theirs, -kDay);
  EXPECT_GT(send(0.35), noteOn);
}

TEST_F(SenderClocksTest, OneStallDoesNotDelayASenderForEver) {
  send(-3);
  wait(1);
  EXPECT_NEAR(send(0.2), 0.2, 1e-6);
}

TEST_F(SenderClocksTest, ForgetsTheLongestSilentSenderFirst) {
  send(kDay, "old");
  for (std::size_t i = 0; i < SenderClocks::kRemembered; ++i) {
    wait(0.001);
    send(0, std::to_string(i));
    send(kDay, "busy");
  }
  EXPECT_NEAR(send(kDay + 1, "busy"), 1.1, 1e-6);
  EXPECT_NEAR(send(kDay + 1, "old"), 0.1, 1e-6);
}

}  // namespace
}  // namespace descant
