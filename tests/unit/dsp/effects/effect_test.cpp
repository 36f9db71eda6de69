#include <gtest/gtest.h>

#include <functional>

#include "dsp/effects/effect_slot.h"
#include "unit/dsp/signals.h"

namespace descant {
namespace {

using namespace measure;

constexpr double kRate = 48000;
constexpr int kTypeCount = static_cast<int>(EffectType::Plate) + 1;
constexpr auto kEffectTypes = [] {
  std::array<EffectType, kTypeCount - 1> types{};
  for (int n = 1; n < kTypeCount; ++n) types[n - 1] = static_cast<EffectType>(n);
  return types;
}();
constexpr std::array kReverbTypes{EffectType::Schroeder, EffectType::Reverb, EffectType::Plate};

std::unique_ptr<Effect> effectOf(EffectType type, double rate = kRate) {
  return makeEffect(type, rate, availableSimdPaths().front());
}

// `settingsAt` takes the frame that a block starts on. Blocks are random for the size 0.
template <class Processor>
Stereo runChanging(Processor& processor, const Samples& in,
                   const std::function<EffectSettings(std::size_t)>& settingsAt,
                   std::size_t block = kMaxEffectFrames) {
  Stereo out(in);
  std::minstd_rand random(1);
  for (std::size_t at = 0, frames = 0; at < in.size(); at += frames) {
    frames = std::min(block > 0 ? block : 1 + random() % kMaxEffectFrames, in.size() - at);
    processor.process(settingsAt(at), &out.left[at], &out.right[at], frames);
  }
  return out;
}

Stereo runSteady(Effect& effect, const Samples& in, const EffectSettings& settings,
                 std::size_t block = kMaxEffectFrames) {
  return runChanging(
      effect, in, [&](std::size_t) { return settings; }, block);
}

TEST(Effects, PassTheDrySignalAtMixZero) {
  const Samples in = whiteNoise(0.1, kRate);
  for (const EffectType type : kEffectTypes) {
    EXPECT_EQ(runSteady(*effectOf(type), in, {.mix = 0, .time = 0.01F}).right, in);
  }
}

TEST(Effects, DoNotDependOnHowFramesAreSplit) {
  const Samples in = whiteNoise(0.3, kRate);
  const EffectSettings settings{0.5F, 0.11F, 0.7F, 0.4F, 0.6F, 11, 0.9F};
  for (const EffectType type : kEffectTypes) {
    // These two take their sweep once a block, and go in a line from one to the next.
    const bool isSwept = type == EffectType::Phaser || type == EffectType::Tremolo;
    EXPECT_LE(largestDifference(runSteady(*effectOf(type), in, settings).left,
                                runSteady(*effectOf(type), in, settings, 0).left),
              isSwept ? 0.01 : 0)
        << static_cast<int>(type);
  }
}

TEST(Effects, AreAsNewAfterARest) {
  for (const double rate : {22050, 48000, 192000}) {
    const Samples in = whiteNoise(0.15, rate);
    for (const EffectType type : kEffectTypes) {
      const auto used = effectOf(type, rate);
      runSteady(*used, in, {.mix = 1, .time = 0.05F, .damping = 1, .rate = 7});
      used->rest();
      EXPECT_FALSE(used->isRinging());
      const EffectSettings settings{.time = 0.1F, .damping = 0.5F};
      EXPECT_LT(largestDifference(runSteady(*used, in, settings).left,
                                  runSteady(*effectOf(type, rate), in, settings).left),
                1e-6)
          << static_cast<int>(type);
    }
  }
}

TEST(Effects, RingUntilTheirTailIsInaudible) {
  const EffectSettings settings{.mix = 1, .time = 0.2F};
  for (const EffectType type : kEffectTypes) {
    const auto effect = effectOf(type);
    runSteady(*effect, whiteNoise(0.001, kRate), settings);
    int blocks = 0;
    for (; effect->isRinging() && blocks < 5000; ++blocks)
      runSteady(*effect, Samples(32), settings);
    EXPECT_FALSE(effect->isRinging());
    EXPECT_LT(peak(runSteady(*effect, silence(0.5, kRate), settings).left), 2e-5);
  }
}

TEST(Effects, StayBoundedWhenEverySettingJumpsBetweenItsExtremes) {
  for (const double rate : {22050, 96000}) {
    const Samples in = whiteNoise(1, rate);
    for (const EffectType type : kEffectTypes) {
      for (const std::size_t held : {32, 3200}) {
        const Stereo out = runChanging(*effectOf(type, rate), in, [&](std::size_t frame) {
          const std::size_t bits = (frame / held * 2654435761U) >> 9;
          const auto bit = [&](int n) { return static_cast<float>((bits >> n) & 1); };
          return EffectSettings{bit(0), 30 * bit(1), bit(2), bit(3), bit(4), 20 * bit(5), bit(6)};
        });
        EXPECT_LT(peak(out.left), type == EffectType::Echo ? 17 : 4) << static_cast<int>(type);
      }
    }
  }
}

TEST(Effects, ChangeTimeAndDepthWithoutAClick) {
  const Samples in = softTone(220, 1, kRate);
  for (const EffectType type : kEffectTypes) {
    if (type == EffectType::Crush || type == EffectType::Drive) continue;  // edges are their sound
    const Stereo out = runChanging(*effectOf(type), in, [](std::size_t frame) {
      const bool changed = frame > 20000 && frame < 35000;
      return EffectSettings{
          .mix = 1, .time = changed ? 0.083F : 0.35F, .depth = changed ? 1 : 0.2F};
    });
    EXPECT_LT(click(out.left), 0.002) << static_cast<int>(type);
  }
}

TEST(Delay, RepeatsOnceOnTheFrameAndStopsAtFourSeconds) {
  for (const float time : {0.25F, 30.0F}) {
    Samples expected = impulse(4.1, 22050);
    expected[0] = 0.75F;
    expected[time < 4 ? 5513 : 88200] = 0.25F;
    const EffectSettings settings{.mix = 0.25F, .time = time, .feedback = 1, .pingpong = 1};
    EXPECT_EQ(runSteady(*effectOf(EffectType::Delay, 22050), impulse(4.1, 22050), settings).right,
              expected);
  }
}

TEST(Echo, AlternatesSidesAndFallsByTheFeedback) {
  const Stereo out = runSteady(*effectOf(EffectType::Echo), impulse(0.04, kRate),
                               {.mix = 1, .time = 0.01F, .feedback = 0.5F, .pingpong = 1});
  Stereo expected(silence(0.04, kRate));
  expected.left[480] = 1;
  expected.right[960] = 0.5F;
  expected.left[1440] = 0.25F;
  EXPECT_EQ(out.left, expected.left);
  EXPECT_EQ(out.right, expected.right);
}

TEST(Echo, DampsAtTheSameFrequencyAtAnyRate) {
  for (const double rate : {22050, 192000}) {
    const Stereo out = runSteady(*effectOf(EffectType::Echo, rate), sineTone(800, 1, 0.1, rate),
                                 {.mix = 1, .time = 0.001F, .feedback = 0, .damping = 1});
    EXPECT_NEAR(decibels(amplitudeAt(between(out.left, 0.05, 0.1, rate), 800, rate)), -3, 0.05);
  }
}

TEST(Reverbs, DecayInTheirTime) {
  for (const EffectType type : kReverbTypes) {
    for (const double rate : {22050, 44100, 96000}) {
      for (const float time : {0.3F, 1.0F, 4.0F}) {
        if (type == EffectType::Plate && time < 0.7F)
          continue;  // less than one trip round its tank
        const Stereo out =
            runSteady(*effectOf(type, rate), impulse(time, rate), {.mix = 1, .time = time});
        EXPECT_NEAR(reverbTime(out.left, rate) / time, 1, 0.08)
            << static_cast<int>(type) << ": " << time << " s at " << rate;
      }
    }
  }
}

TEST(Reverbs, KeepTheirTimeUnderTheFastestModulation) {
  const Stereo out = runSteady(*effectOf(EffectType::Reverb), impulse(5, kRate),
                               {.mix = 1, .time = 5, .rate = 20, .depth = 1});
  EXPECT_NEAR(reverbTime(out.left, kRate), 5, 0.4);
}

TEST(Reverbs, AreAsLoudWetAsDryAndWide) {
  const Samples in = whiteNoise(2, kRate);
  for (const EffectType type : kReverbTypes) {
    for (const float time : {0.2F, 3.0F}) {
      Stereo out = runSteady(*effectOf(type), in, {.mix = 1, .time = time});
      EXPECT_NEAR(decibels(rms(between(out.left, 1, 2, kRate)) / rms(in)), 0, 1.5);
      // Unrelated sides add in power.
      std::ranges::transform(out.left, out.right, out.right.begin(), std::plus());
      EXPECT_NEAR(decibels(rms(out.right) / rms(out.left)), 3, 1);
    }
  }
}

TEST(Reverbs, DampingShortensTheHighsAndSparesTheLows) {
  const auto timeNear = [](EffectType type, double hertz) {
    Samples burst = sineTone(hertz, 1, 2 / 500.0, kRate);
    const std::vector<double>& weights = window(burst.size());
    std::ranges::transform(burst, weights, burst.begin(), std::multiplies());
    burst.resize(2 * static_cast<std::size_t>(kRate));
    return reverbTime(runSteady(*effectOf(type), burst, {.mix = 1, .time = 2, .damping = 1}).left,
                      kRate);
  };
  for (const EffectType type : kReverbTypes) {
    EXPECT_NEAR(timeNear(type, 600), 2, 0.3);
    EXPECT_LT(timeNear(type, 8000), type == EffectType::Plate ? 1 : 0.6);  // it has but two dampers
  }
}

TEST(Reverbs, SleepAtMixZeroAndWakeWithoutAClick) {
  for (const EffectType type : kReverbTypes) {
    const auto effect = effectOf(type);
    const Stereo out = runChanging(*effect, softTone(220, 3, kRate), [&](std::size_t frame) {
      if (frame == 3200 || frame == 128000) {
        EXPECT_FALSE(effect->isRinging()) << frame;
      }
      const bool isHeard = (frame > 3200 && frame < 16000) || frame > 128000;
      return EffectSettings{.mix = isHeard ? 0.2F : 0, .time = 5};
    });
    EXPECT_TRUE(effect->isRinging());
    EXPECT_LT(click(between(out.left, 2.68, 3, kRate)), 1e-5);  // after the step in the mix
  }
}

TEST(Reverbs, KeepTheirTailThroughAGatedMix) {
  for (const EffectType type : kReverbTypes) {
    const auto effect = effectOf(type);
    runSteady(*effect, whiteNoise(0.1, kRate), {.mix = 1, .time = 5});
    runSteady(*effect, silence(1, kRate), {.mix = 0, .time = 5});
    EXPECT_TRUE(effect->isRinging());
    EXPECT_GT(rms(runSteady(*effect, silence(0.1, kRate), {.mix = 1, .time = 5}).left), 0.01);
  }
}

TEST(Reverbs, AreTheSameOnEverySimdPath) {
  const auto on = [in = whiteNoise(0.3, kRate)](SimdPath path) {
    return runSteady(*makeEffect(EffectType::Reverb, kRate, path), in,
                     {.mix = 1, .time = 2, .damping = 0.5F});
  };
  for (const SimdPath path : availableSimdPaths()) {
    EXPECT_LT(largestDifference(on(path).left, on(SimdPath::Scalar).left), 1e-5)
        << simdPathName(path);
  }
}

TEST(EffectSlot, ChangesBetweenAnyTwoTypesWithoutAClick) {
  const Samples in = softTone(220, 0.3, kRate);
  for (int from = 0; from < kTypeCount; ++from) {
    for (int to = 0; to < kTypeCount; ++to) {
      const auto first = effectOf(static_cast<EffectType>(from));
      const auto second = effectOf(static_cast<EffectType>(to));
      EffectSlot slot(kRate);
      slot.replace(first.get(), true);
      const Stereo out = runChanging(slot, in, [&](std::size_t frame) {
        if (frame == 6400) slot.replace(second.get(), false);
        return EffectSettings{
            .mix = 0.5F, .time = 0.07F, .drive = 0.1F, .bits = 16, .sampleRate = 48000};
      });
      EXPECT_LT(click(out.left), 1e-4) << from << " to " << to;
      EXPECT_FALSE(first && first->isReferenced());
    }
  }
}

TEST(EffectSlot, KeepsOnlyTheLastOfThoseThatWait) {
  const auto fading = effectOf(EffectType::Chorus);
  const auto skipped = effectOf(EffectType::Flanger);
  const auto last = effectOf(EffectType::Delay);
  EffectSlot slot(kRate);
  slot.replace(fading.get(), false);
  slot.replace(skipped.get(), false);
  slot.replace(last.get(), false);
  EXPECT_FALSE(skipped->isReferenced());

  const Samples in = softTone(220, 0.1, kRate);
  const Stereo out = runChanging(
      slot, in, [](std::size_t) { return EffectSettings{.mix = 1, .time = 0.01F}; }, 0);
  EXPECT_EQ(out.left.back(), in[in.size() - 481]);
  EXPECT_FALSE(fading->isReferenced());
  EXPECT_TRUE(slot.isRinging());
  slot.clear();
  EXPECT_FALSE(last->isReferenced());
}

}  // namespace
}  // namespace descant
