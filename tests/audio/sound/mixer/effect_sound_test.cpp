// The effects as a score reaches them.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;

constexpr const char* kNoiseBurst = "/op/a/wave noise; /env/1/release 0.001; /fx/1/mix 1;";
constexpr const char* kOneTap = "0 /note/play 60 127 0.02";

TEST(EffectSound, ReverbTimeHoldsAtAnyRate) {
  for (const char* type : {"schroeder", "reverb"}) {
    for (const double rate : {44100, 96000}) {
      for (const double time : {0.3, 1.5, 6.0}) {
        const auto tail =
            solo(fmt::format("{} /fx/1/type {}; /fx/1/time {}", kNoiseBurst, type, time), kOneTap,
                 time, rate);
        EXPECT_NEAR(reverbTime(tail, rate) / time, 1, 0.1)
            << type << ": " << time << " s at " << rate;
      }
    }
  }
}

TEST(EffectSound, EchoRepeatsOnTheBeatAcrossSilence) {
  const auto dry = solo(kNoiseBurst, kOneTap, 0.05);
  const auto wet =
      solo(fmt::format("{} /tempo 100; /fx/1/type echo; /fx/1/sync 1.5; /fx/1/feedback 0.5",
                       kNoiseBurst),
           kOneTap, 3);
  auto expected = dry;
  for (const double start : {0.9, 1.8, 2.7}) {
    EXPECT_LT(largestDifference(between(wet, start, start + 0.05, kRate), expected), 1e-6) << start;
    for (float& sample : expected) sample /= 2;
  }
}

TEST(EffectSound, TheSecondSlotFollowsTheFirst) {
  const auto wet =
      solo(fmt::format("{} /fx/1/type delay; /fx/1/time 0.1; /fx/2/type delay; /fx/2/mix 1",
                       kNoiseBurst),
           kOneTap, 0.45);
  EXPECT_LT(largestDifference(between(wet, 0.4, 0.45, kRate), solo(kNoiseBurst, kOneTap, 0.05)),
            1e-6);
}

TEST(EffectSound, AStillFlangerIsACombOfTwoMilliseconds) {
  const Tone tone(
      "/op/a/wave saw; /fx/1/type flanger; /fx/1/mix 0.5; /fx/1/depth 0; /fx/1/feedback 0", 250);
  EXPECT_LT(std::abs(tone.harmonic(1)), 1e-4);
  EXPECT_NEAR(std::abs(tone.harmonic(2)), 1 / std::numbers::pi, 1e-4);
  EXPECT_LT(std::abs(tone.harmonic(3)), 1e-4);
}

TEST(EffectSound, ChorusSpreadsAToneByItsDepthAndAddsNothingElse) {
  // A swing of 3 ms at 2 Hz moves the pitch by 3.8%.
  const Tone tone("/fx/1/type chorus; /fx/1/mix 1; /fx/1/rate 2; /fx/1/depth 1", 1000, 1.05);
  const Bins bins = spectrum(between(tone.samples, 0.05, 1.05, kRate), kRate);
  EXPECT_GT(bins.strongest(1030, 1038).amplitude, 0.1);
  EXPECT_GT(bins.strongest(962, 970).amplitude, 0.1);
  EXPECT_LT(decibels(bins.strongest(1100, 20000).amplitude), -95);
}

TEST(EffectSound, ChangesOfTimeAndTypeDoNotClick) {
  std::string events = "0 /note/on 57 127; 0.3 /fx/1/time 0.013; 0.4 /fx/1/time 0.21;";
  double time = 0.5;
  for (const char* type : {"reverb", "flanger", "off", "schroeder", "delay", "chorus", "echo"}) {
    events += fmt::format("{} /fx/1/type {};", time, type);
    time += 0.25;
  }
  const auto sound =
      solo("/env/1/attack 0.1; /fx/1/type echo; /fx/1/mix 0.5; /fx/1/time 0.1", events, time);
  EXPECT_LT(click(sound), 1e-3);
}

TEST(EffectSound, ATailEndsInExactSilence) {
  for (const char* type : {"delay", "echo", "flanger", "chorus", "schroeder", "reverb"}) {
    const auto sound =
        solo(fmt::format("{} /fx/1/type {}; /fx/1/time 0.1", kNoiseBurst, type), kOneTap, 2);
    EXPECT_GT(peak(sound), 0.05) << type;
    EXPECT_EQ(peak(between(sound, 1.5, 2, kRate)), 0) << type;
  }
}

}  // namespace
}  // namespace descant::test
