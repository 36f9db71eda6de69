// The measuring tools, on signals whose answers are known.
#include <gtest/gtest.h>

#include "unit/dsp/signals.h"

namespace descant {
namespace {

using namespace measure;

TEST(Measure, FindsAmplitudePhaseAndFrequency) {
  const Samples tone = sineTone(441.37, 0.25, 0.3, 48000);
  EXPECT_NEAR(amplitudeAt(tone, 441.37, 48000), 0.25, 1e-7);
  EXPECT_NEAR(std::arg(partialAt(tone, 441.37, 48000)), -kTwoPi / 4, 1e-6);
  EXPECT_NEAR(frequency(tone, 48000), 441.37, 1e-5);
  EXPECT_LT(worstInharmonicDb(tone, 441.37, 48000), -150);
}

TEST(Measure, SeesAFaintPartialBesideALoudOne) {
  Samples tone = sineTone(1000, 1, 0.5, 48000);
  std::ranges::transform(tone, sineTone(1040, 1e-6, 0.5, 48000), tone.begin(), std::plus());
  EXPECT_NEAR(worstInharmonicDb(tone, 1000, 48000), -120, 0.6);
}

TEST(Measure, ReadsTheSizeOfAJump) {
  Samples tone = sineTone(300, 1, 0.1, 48000);
  EXPECT_LT(click(tone), 2e-6);
  for (std::size_t i = 1000; i < tone.size(); ++i) tone[i] += 0.01F;
  EXPECT_NEAR(click(tone), 0.01, 1e-5);
}

TEST(Measure, ReadsTheTimeOfADecay) {
  Samples tail = whiteNoise(1, 48000);
  for (std::size_t i = 0; i < tail.size(); ++i) {
    tail[i] *= std::pow(0.001F, static_cast<float>(i) / (0.8F * 48000));
  }
  EXPECT_NEAR(reverbTime(tail, 48000), 0.8, 0.02);
}

}  // namespace
}  // namespace descant
