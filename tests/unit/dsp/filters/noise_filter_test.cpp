#include "dsp/filters/noise_filter.h"

#include <gtest/gtest.h>

#include "unit/dsp/signals.h"

namespace descant {
namespace {

using namespace measure;

double noiseGainAt(const NoiseFilter& filter, double hertz, double rate) {
  const std::complex<double> delay = std::polar(1.0, -kTwoPi * hertz / rate);
  double gain = filter.gain;
  for (std::size_t k = 0; k < filter.sections; ++k) {
    gain *=
        std::abs((1.0 - double{filter.zeros[k]} * delay) / (1.0 - double{filter.poles[k]} * delay));
  }
  return gain;
}

void checkNoiseFilter(NoiseColor color, double slope, double rate, int oversample) {
  SCOPED_TRACE(testing::Message() << slope << " dB at " << rate << " x " << oversample);
  const NoiseFilter filter = designNoiseFilter(color, rate, oversample);
  const auto gainAt = [&](double hertz) { return noiseGainAt(filter, hertz, rate * oversample); };
  for (const float pole : filter.poles) EXPECT_LT(std::abs(pole), 1);

  double worst = 0;
  for (int step = 0; step <= 40; ++step) {
    const double hertz = 100 * std::pow(50, step / 40.0);
    worst = std::max(worst, std::abs(decibels(gainAt(2 * hertz) / gainAt(hertz)) - slope));
  }
  EXPECT_LT(worst, 0.2);

  double power = 0;  // uniform noise has 1/3, spread up to rate * oversample / 2
  for (int hertz = 10; hertz < rate / 2; hertz += 20) {
    power += std::pow(gainAt(hertz), 2) * 20 / (1.5 * rate * oversample);
  }
  EXPECT_NEAR(std::sqrt(power), kNoiseRms, 0.005);
}

TEST(NoiseFilter, HasItsSlopeAndLevelAtEveryRate) {
  for (const double rate : {22050, 32000, 44100, 48000, 96000, 192000}) {
    for (const int oversample : {1, 2, 4}) {
      checkNoiseFilter(NoiseColor::White, 0, rate, oversample);
      checkNoiseFilter(NoiseColor::Pink, -3, rate, oversample);
      checkNoiseFilter(NoiseColor::Red, -6, rate, oversample);
      checkNoiseFilter(NoiseColor::Blue, 3, rate, oversample);
      checkNoiseFilter(NoiseColor::Violet, 6, rate, oversample);
    }
  }
}

}  // namespace
}  // namespace descant
