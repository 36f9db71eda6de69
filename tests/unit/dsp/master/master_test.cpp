#include "dsp/master/master.h"

#include <gtest/gtest.h>

#include "unit/dsp/signals.h"

namespace descant {
namespace {

using namespace measure;

Stereo mastered(const Samples& in, double rate, bool dcBlock, bool limiter,
                std::size_t block = 32) {
  Master master(rate);
  Stereo out(in);
  for (std::size_t at = 0; at < in.size(); at += block) {
    master.process(&out.left[at], &out.right[at], std::min(block, in.size() - at), 1, 1, dcBlock,
                   limiter);
  }
  return out;
}

TEST(Master, LeavesASignalUnderTheThresholdUntouched) {
  const Samples in = sineTone(100, 0.891, 0.1, 48000);
  EXPECT_EQ(mastered(in, 48000, false, true).left, in);
}

TEST(Master, NeverPassesFullScale) {
  for (const float gain : {1.9F, 4.0F, 1000.0F, 1e8F, 1e30F}) {
    Samples in = whiteNoise(0.2, 48000);
    for (float& sample : in) sample *= gain;
    in[100] = NAN;
    in[200] = -INFINITY;
    EXPECT_LE(peak(mastered(in, 48000, true, true).right), 1) << gain;
    EXPECT_TRUE(std::isfinite(peak(mastered(in, 48000, true, false).right))) << gain;
  }
}

TEST(Master, TurnsDownALoudBassWithoutDistortingIt) {
  const Stereo out = mastered(sineTone(30, 4, 1.2, 48000), 48000, false, true);
  const Signal steady = between(out.left, 0.2, 1.2, 48000);
  EXPECT_GT(amplitudeAt(steady, 30, 48000), 0.95);
  EXPECT_LT(decibels(spectrum(steady, 48000).strongest(45, 20000).amplitude), -100);
}

TEST(Master, RecoversFromAnOverload) {
  Samples in = sineTone(200, 0.5, 0.6, 48000);
  in[0] = 10;
  const Stereo out = mastered(in, 48000, false, true);
  EXPECT_EQ(largestDifference(between(out.left, 0.5, 0.6, 48000), between(in, 0.5, 0.6, 48000)), 0);
  EXPECT_LT(click(Signal(out.left).subspan(1)), 1e-4);
}

TEST(Master, BlocksAnOffsetAndKeepsTheBass) {
  for (const double rate : {22050, 192000}) {
    Samples in = sineTone(20, 0.5, 1.5, rate);
    for (float& sample : in) sample += 0.3F;
    const Stereo out = mastered(in, rate, true, true);
    const Signal late = between(out.left, 1, 1.5, rate);
    EXPECT_LT(amplitudeAt(late, 0, rate), 1e-6);
    EXPECT_NEAR(decibels(amplitudeAt(late, 20, rate) / 0.5), 0, 0.1);
  }
}

TEST(Master, SwitchesOffWithoutAJump) {
  Master master(48000);
  Samples in = softTone(100, 0.4, 48000);
  for (float& sample : in) sample = 4 * sample + 0.5F;
  Stereo out(in);
  const std::size_t half = in.size() / 2 + 120;
  master.process(out.left.data(), out.right.data(), half, 1, 1, true, true);
  master.process(&out.left[half], &out.right[half], in.size() - half, 1, 1, false, false);
  EXPECT_LT(click(between(out.left, 0.19, 0.4, 48000)), 0.005);
  EXPECT_EQ(out.left.back(), in.back());
}

TEST(Master, IsTheSameForAnyBlockSize) {
  Samples in = whiteNoise(0.4, 48000);
  for (std::size_t i = 3000; i < 4000; ++i) in[i] *= 5;
  EXPECT_EQ(mastered(in, 48000, true, true, 7).left, mastered(in, 48000, true, true, 1024).left);
}

TEST(Master, RampsItsGainToTheLastFrame) {
  Stereo out(Samples(4, 0.5F));
  Master(48000).process(out.left.data(), out.right.data(), 4, 0, 1, false, true);
  EXPECT_EQ(out.left, (Samples{0.125F, 0.25F, 0.375F, 0.5F}));
}

}  // namespace
}  // namespace descant
