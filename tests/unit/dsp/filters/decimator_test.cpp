#include "dsp/filters/decimator.h"

#include <gtest/gtest.h>

#include "unit/dsp/signals.h"

namespace descant {
namespace {

// From 96 to 48 kHz.
double decimatorGainDb(double hertz) {
  const Samples in = sineTone(hertz, 1, 0.1, 96000);
  Samples out(in.size() / 2);
  Decimator decimator;
  for (std::size_t at = 0; at < out.size(); at += 30) decimator.process(&in[2 * at], &out[at], 30);
  return measure::decibels(
      measure::amplitudeAt(measure::between(out, 0.05, 0.1, 48000), hertz, 48000));
}

TEST(Decimator, IsFlatInItsPassband) {
  for (int hertz = 600; hertz <= 21600; hertz += 1000)
    EXPECT_NEAR(decimatorGainDb(hertz), 0, 0.001);
}

TEST(Decimator, StopsWhatWouldFoldIntoThePassband) {
  for (int hertz = 26400; hertz < 47800; hertz += 200) {
    EXPECT_LT(decimatorGainDb(hertz), -105) << hertz;
  }
}

}  // namespace
}  // namespace descant
