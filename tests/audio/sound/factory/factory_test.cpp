// How the factory presets sound.
#include "audio/sound/factory/factory.h"

#include <gtest/gtest.h>

#include <numeric>

namespace descant::factory {
namespace {

using measure::decibels;
using measure::Signal;

// Running sums of the power after the K-weighting of ITU-R BS.1770, at 48 kHz, every 10 ms.
std::vector<double> weightedEnergies(Signal signal) {
  std::vector<double> sums{0};
  double shelf1 = 0, shelf2 = 0, high1 = 0, high2 = 0, sum = 0;
  for (const float *x = signal.data(), *end = x + signal.size(); end - x >= 480;) {
    for (const float* stop = x + 480; x < stop; ++x) {
      const double shelved = 1.53512486 * *x + shelf1;
      shelf1 = -2.69169619 * *x + 1.69065929 * shelved + shelf2;
      shelf2 = 1.19839281 * *x - 0.73248077 * shelved;
      const double y = shelved + high1;
      high1 = -2 * shelved + 1.99004745 * y + high2;
      high2 = shelved - 0.99007225 * y;
      sum += y * y;
    }
    sums.push_back(sum);
  }
  return sums;
}

// LUFS of the loudest 200 ms, which is about how long the ear sums a short sound.
double loudnessOf(Signal left, Signal right) {
  const std::vector<double> a = weightedEnergies(left), b = weightedEnergies(right);
  double most = 0;
  for (std::size_t i = 20; i < a.size(); ++i) {
    most = std::max(most, a[i] - a[i - 20] + b[i] - b[i - 20]);
  }
  return 10 * std::log10(most / (0.2 * kRate)) - 0.691;
}

// The RMS frequency in hertz, from the power of the slope. It does not depend on the level.
double brightnessOf(Signal signal) {
  double power = 0, slopePower = 0;
  for (const float *x = signal.data() + 1, *end = signal.data() + signal.size(); x < end; ++x) {
    power += x[0] * x[0];
    slopePower += (x[0] - x[-1]) * (x[0] - x[-1]);
  }
  return std::sqrt(slopePower / power) * kRate / measure::kTwoPi;
}

TEST(FactoryMeasures, AgreeWithTheoryOnASine) {
  std::vector<float> sine(24000);
  for (std::size_t i = 0; i < sine.size(); ++i) {
    sine[i] = static_cast<float>(std::sin(measure::kTwoPi * 997 * static_cast<double>(i) / kRate));
  }
  EXPECT_NEAR(loudnessOf(sine, sine), 0, 0.05);
  EXPECT_NEAR(brightnessOf(sine), 997, 2);
}

TEST(FactorySounds, AreAudibleAndFreeOfClippingAndDcAcrossTheKeyboard) {
  for (const int note : {24, 45, 66, 87, 108}) {
    const Audition heard(sounds(), {.note = note, .velocity = 127, .held = 0.7, .seconds = 0.7});
    for (std::size_t n = 0; n < sounds().size(); ++n) {
      SCOPED_TRACE(fmt::format("{} at note {}", sounds()[n]->name, note));
      const Signal left = heard.left(n);
      const double peak = std::max(measure::peak(left), measure::peak(heard.right(n)));
      EXPECT_GT(decibels(peak), -40);
      EXPECT_LT(decibels(peak), -1);
      // Three octaves down, a drum is a cycle or two of infrasound, whose mean says nothing.
      if (isDrum(sounds()[n]) && note == 24) continue;
      const double mean =
          std::accumulate(left.data(), left.data() + left.size(), 0.0) / (0.7 * kRate);
      EXPECT_LT(std::abs(mean) / peak, 0.02);
    }
  }
}

// Sixteen at a time, with their effects.
TEST(FactorySounds, EndAfterRelease) {
  for (std::size_t first = 0; first < sounds().size(); first += kParts) {
    std::string score;
    for (std::size_t n = first; n < std::min(first + kParts, sounds().size()); ++n) {
      score += fmt::format(
          "0 /part/{0}/preset/load {1}\n0 /part/{0}/note/play 36 127 0.4\n"
          "0.1 /part/{0}/note/play 84 127 0.4\n",
          n - first + 1, sounds()[n]->name);
    }
    const test::Rendering out = test::render(score, {.duration = 9});
    EXPECT_LT(decibels(measure::peak(measure::between(out.left, 8.5, 9, kRate))), -80) << score;
  }
}

TEST(FactorySounds, MatchInLoudness) {
  const Audition heard(sounds(), {.held = 1.5, .seconds = 1.5});
  for (std::size_t n = 0; n < sounds().size(); ++n) {
    SCOPED_TRACE(sounds()[n]->name);
    const double peak = std::max(measure::peak(heard.left(n)), measure::peak(heard.right(n)));
    EXPECT_GT(decibels(peak), -30);
    EXPECT_LT(decibels(peak), -1);
    // Drums keep the balance of a kit, where hats and shakers sit well under the bass drum.
    const double loudness = loudnessOf(heard.left(n), heard.right(n));
    if (isDrum(sounds()[n])) {
      EXPECT_NEAR(loudness, -29, 6.5);
    } else {
      EXPECT_NEAR(loudness, -25, 2);
    }
  }
}

TEST(FactorySounds, AreLouderAndBrighterWhenStruckHarder) {
  const Audition soft(sounds(), {.velocity = 30, .seconds = 0.3});
  const Audition hard(sounds(), {.velocity = 127, .seconds = 0.3});
  for (std::size_t n = 0; n < sounds().size(); ++n) {
    SCOPED_TRACE(sounds()[n]->name);
    EXPECT_GT(measure::rms(hard.left(n)), 2 * measure::rms(soft.left(n)));
    EXPECT_GT(brightnessOf(hard.left(n)), 1.03 * brightnessOf(soft.left(n)));
  }
}

// Expects `measured` to be `factor` times as great with the messages `more` as with `less`.
void expectGrowth(const std::vector<std::string>& less, const std::vector<std::string>& more,
                  double (*measured)(Signal), double factor) {
  const Presets pitched = pitchedSounds();
  const Audition low(pitched, {.held = 0.25, .messages = less});
  const Audition high(pitched, {.held = 0.25, .messages = more});
  for (std::size_t n = 0; n < pitched.size(); ++n) {
    EXPECT_GT(measured(high.left(n)), factor * measured(low.left(n))) << pitched[n]->name;
  }
}

double tailOf(Signal signal) { return measure::rms(measure::between(signal, 0.28, 0.5, kRate)); }

TEST(FactorySounds, Macro1IsBrightness) {
  expectGrowth({"/macro/1 -1"}, {"/macro/1 1"}, brightnessOf, 1.1);
}

TEST(FactorySounds, Macro3IsLength) {
  expectGrowth({"/macro/4 -1", "/macro/3 -1"}, {"/macro/4 -1", "/macro/3 1"}, tailOf, 1.5);
}

TEST(FactorySounds, Macro4IsSpace) {
  const auto lateTail = [](Signal signal) { return measure::rms(signal.last(2400)); };
  expectGrowth({"/macro/3 -1", "/macro/4 -1"}, {"/macro/3 -1", "/macro/4 1"}, lateTail, 1.5);
}

TEST(FactorySounds, MoveWithMacro2AndTheWheel) {
  const Presets pitched = pitchedSounds();
  const Audition plain(pitched, {});
  const auto changeBy = [&](const Audition& moved, std::size_t n) {
    return measure::largestDifference(moved.left(n), plain.left(n)) / measure::peak(plain.left(n));
  };
  const Audition unmoved(pitched, {.messages = {"/macro/8 1"}});
  const Audition motion(pitched, {.messages = {"/macro/2 1"}});
  const Audition wheel(pitched, {.messages = {"/midi 176 1 127"}});
  for (std::size_t n = 0; n < pitched.size(); ++n) {
    SCOPED_TRACE(pitched[n]->name);
    EXPECT_LT(changeBy(unmoved, n), 0.001);
    EXPECT_GT(changeBy(motion, n), 0.03);
    EXPECT_GT(changeBy(wheel, n), 0.03);
  }
}

// The strongest partial under 18 kHz that is gone at four times the rate, in dB against the
// strongest of all. Gone is 12 dB weaker, which is what that rate does for the aliases of a jump.
double aliasDb(Signal plain, Signal fine) {
  constexpr std::size_t kFrames = 4096;
  constexpr std::ptrdiff_t kNearBins = 4;
  const measure::Bins bins = measure::spectrum(plain.last(kFrames), kRate);
  const std::vector<double> real = measure::spectrum(fine.last(4 * kFrames), 4 * kRate).amplitudes;
  double worst = 0;
  for (auto bin = kNearBins; bin < std::lround(18000 / bins.hertzPerBin); ++bin) {
    const double* near = real.data() + bin;
    const double found = bins.amplitudes[bin];
    if (found > worst && found > 4 * *std::max_element(near - kNearBins, near + kNearBins + 1)) {
      worst = found;
    }
  }
  return decibels(worst / bins.strongest(0, 18000).amplitude);
}

// Noise differs from rate to rate, so it is turned off, and so are the effects and the motion.
void expectNoAliases(const Presets& presets, std::vector<std::string> messages = {}) {
  messages.insert(messages.end(),
                  {"/fx/*/type off", "/dock/detach noise/level", "/noise/level 0", "/macro/2 -1"});
  for (const int note : {72, 84, 96, 108}) {
    Take take{.note = note, .velocity = 127, .seconds = 0.15, .messages = messages};
    const Audition plain(presets, take);
    take.rate *= 4;
    const Audition fine(presets, take);
    for (std::size_t n = 0; n < presets.size(); ++n) {
      EXPECT_LT(aliasDb(plain.left(n), fine.left(n)), -60) << presets[n]->name << " at " << note;
    }
  }
}

TEST(FactorySounds, DoNotAliasOnHighNotes) {
  Presets tones = pitchedSounds();
  for (const char* noisy : {"applause", "surf", "reverse_cymbal", "radio"}) {
    std::erase_if(tones, [&](const PresetPointer& sound) { return sound->name == noisy; });
  }
  expectNoAliases(tones);

  const PresetPointer radio = library().read("radio");
  std::string steps = "/op/d/sequence/steps";
  for (const OscValue& word : radio->preset.list(*findParameter("op/d/sequence/steps"))) {
    steps += " " + (describe(word) == "noise" ? "sine" : describe(word));
  }
  expectNoAliases({radio}, {steps});
}

TEST(FactoryKit, PlaysEveryGeneralMidiKeyWithinFullScale) {
  std::string score = "0 /master/limiter 0\n";
  for (int key = 27; key <= 87; ++key) {
    const double time = 0.25 * (key - 27);
    score += fmt::format("{} /note/play {} 127 0\n{} /panic\n", time, key, time + 0.2);
  }
  const test::Rendering out = test::render(score, {.duration = 16, .preset = "drums"});
  for (int key = 27; key <= 87; ++key) {
    const double time = 0.25 * (key - 27);
    const double peak =
        std::max(measure::peak(measure::between(out.left, time, time + 0.2, kRate)),
                 measure::peak(measure::between(out.right, time, time + 0.2, kRate)));
    EXPECT_GT(decibels(peak), -30) << key;
    EXPECT_LT(decibels(peak), -1) << key;
  }
}

// In a song the ride and the open hat ring on from beat to beat, so each stroke sits well back.
TEST(FactoryKit, KeepsItsBalance) {
  const auto loudnessOfKey = [](int key) {
    const test::Rendering out = test::render(fmt::format("0 /note/play {} 100 0\n", key),
                                             {.duration = 0.4, .preset = "drums"});
    return loudnessOf(out.left, out.right);
  };
  const double snare = loudnessOfKey(38);
  EXPECT_NEAR(snare, -29, 1.5);
  EXPECT_NEAR(loudnessOfKey(36), snare, 2);
  for (const int key : {46, 51, 59}) EXPECT_NEAR(loudnessOfKey(key) - snare, -11, 2) << key;
}

TEST(FactoryKit, ClosingTheHiHatChokesIt) {
  const auto ringAfter = [](int key) {
    const test::Rendering out = test::render(
        fmt::format("0 /macro/4 -1\n0 /note/play 46 127 0\n0.1 /note/play {} 60 0\n", key),
        {.duration = 0.4, .preset = "drums"});
    return decibels(measure::peak(measure::between(out.left, 0.3, 0.4, kRate)));
  };
  EXPECT_GT(ringAfter(37), -45);
  EXPECT_LT(ringAfter(42), -80);
  EXPECT_LT(ringAfter(44), -80);
}

}  // namespace
}  // namespace descant::factory
