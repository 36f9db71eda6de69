#include "control/clocks/stamp_order.h"

#include <gtest/gtest.h>

namespace descant {
namespace {

TEST(StampOrder, JitterSwapsNoTimetags) {
  StampOrder order;
  EXPECT_EQ(order.settle(500, 1000, 0), 1000);
  EXPECT_EQ(order.settle(500, 999, 0), 1000);
  EXPECT_EQ(order.settle(500, 1001, 0), 1000);
  EXPECT_EQ(order.settle(501, 998, 0), 1000);
  EXPECT_EQ(order.settle(499, 1002, 0), 1000);
  EXPECT_EQ(order.settle(502, 1003, 0), 1003);
}

TEST(StampOrder, AnotherClockIsLeftAlone) {
  StampOrder order;
  order.settle(500, 90000, 0);
  EXPECT_EQ(order.settle(501, 1000, 0), 1000);
  EXPECT_EQ(order.settle(500, 999, 0), 999);
}

TEST(StampOrder, ForgetsThePastBeforeWhatIsStillToCome) {
  StampOrder order;
  order.settle(900000, 900000, 0);
  for (Frame frame = 0; frame < 40000; ++frame) order.settle(frame, frame, frame);
  EXPECT_EQ(order.settle(900000, 900001, 40000), 900000);
}

}  // namespace
}  // namespace descant
