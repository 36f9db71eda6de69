// An event's effects, its sends and the control buses, against the manual's formulas.
#include "unit/control/dirt/dirt_take.h"

namespace descant::test {
namespace {

using EventEffects = DirtTake;

std::complex<double> twoPoleLowpass(double hertz, double cutoff, double q) {
  const double w =
      std::tan(std::numbers::pi * hertz / kRate) / std::tan(std::numbers::pi * cutoff / kRate);
  return 1.0 / std::complex(1 - w * w, w / q);
}

TEST_F(EventEffects, FiltersHaveTwoPolesAndTheirQ) {
  EXPECT_NEAR(gainAt(event("s tone cutoff 440 resonance 0.2")), std::pow(1000, 0.2), 0.01);
  EXPECT_NEAR(gainAt(event("s tone cutoff 100")), std::abs(twoPoleLowpass(440, 100, 1)), 1e-4);
  EXPECT_NEAR(gainAt(event("s tone hcutoff 440 hresonance 0.1")), std::pow(1000, 0.1), 0.01);
  EXPECT_NEAR(gainAt(event("s tone bandf 440 bandq 6")), 6, 0.01);
  EXPECT_NEAR(gainAt(event("s tone bandf 440 bandq 0.1")), 1, 0.01);
  EXPECT_NEAR(gainAt(event("s tone cutoff 1e9")), 1, 0.01);
}

TEST_F(EventEffects, AVowelIsFiveBandpassesBesideTheDrySound) {
  std::complex<double> bands;
  const double v = 0.1, angle = (1 + 3 * v) * std::numbers::pi / 8;
  for (const auto& [hertz, level, q] : std::vector<std::array<double, 3>>{
           {430, 0, 4}, {820, -10, 8}, {2700, -26, 10}, {3000, -22, 12}, {3300, -34, 12}}) {
    const std::complex low = twoPoleLowpass(440, hertz, q * (1 + 4 * v));
    bands += std::pow(10, level / 20) * low * std::complex(0.0, (1.0 / low).imag());
  }
  EXPECT_NEAR(gainAt(event("s tone vowel o resonance 0.1")),
              std::abs(std::cos(angle) + (50 + 150 * v) * std::sin(angle) * bands) / 4, 0.02);
}

TEST_F(EventEffects, ShapeCrushAndCoarseActAfterPanAndBeforeLevel) {
  EXPECT_NEAR(heightAt(event("s flat shape 0.8 amp 0.2"), 0.1), 9 / (1 + 8 * kCentre) / 2, 1e-3);
  EXPECT_NEAR(heightAt(event("s flat crush 3"), 0.1), 0.75 / kCentre, 1e-4);
  EXPECT_NEAR(heightAt(event("s flat crush 2 shape 0.5"), 0.1), 1 / kCentre, 1e-4);
  const std::vector<float> plain = event("s tone"), coarse = event("s tone coarse 10");
  for (std::size_t n = 1000; n < 1100; ++n) ASSERT_NEAR(coarse[n], plain[n / 10 * 10], 1e-4) << n;
  const std::vector<float> preset = event("s init n 9 shape 0.8");
  EXPECT_NEAR(measure::decibels(gainAt(preset, 1320) / gainAt(preset)), -12.7, 0.1);
}

TEST_F(EventEffects, EnvelopesAreLines) {
  const std::vector<float> timed = event("s flat attack 0.1 hold 0.1 release 0.2");
  const std::vector<float> tilted = event("s flat sustain 0.4 tilt 0.333333 plat 0.25");
  for (const auto& [time, height] :
       {std::pair(0.025, 0.25), {0.15, 1.}, {0.25, 0.75}, {0.39, 0.05}, {0.41, 0.}}) {
    EXPECT_NEAR(heightAt(timed, time), height, 1e-3) << time;
    EXPECT_NEAR(heightAt(tilted, time), height, 1e-3) << time;
  }
  EXPECT_NEAR(heightAt(event("s flat attack 0.1"), 0.45), 1, 1e-3);
}

TEST_F(EventEffects, TremoloStartsAtItsTop) {
  const std::vector<float> sound = event("s flat tremolorate 7 tremolodepth 0.8");
  for (const double time : {0.01, 0.1, 0.333}) {
    EXPECT_NEAR(heightAt(sound, time), 0.6 + 0.4 * std::cos(measure::kTwoPi * 7 * time), 1e-3);
  }
}

TEST_F(EventEffects, APhaserAddsADelayedCopy) {
  const double wanted = std::abs(1.0 + std::polar(0.8, measure::kTwoPi * 440 * 0.0094));
  EXPECT_NEAR(gainAt(event("s tone phaserrate 0 phaserdepth 0.8")), wanted, 0.01);
}

TEST_F(EventEffects, APitchShiftIsInTuneAndKeepsTheLength) {
  for (const double ratio : {0.5, 1.5, 3.0}) {
    const std::vector<float> sound = event(fmt::format("s tone psrate {}", ratio), 1.1);
    EXPECT_NEAR(measure::cents(measure::frequency(steady(sound), kRate), 440 * ratio), 0, 3);
    EXPECT_NEAR(gainAt(sound, 440 * ratio), 1, 0.1);
    EXPECT_NEAR(secondsOf(sound), 1, 0.001);
    if (ratio > 1) {
      EXPECT_LT(measure::peak(measure::between(sound, 0, 0.01, kRate)), 1e-3)
          << "nothing unshifted";
    }
  }
}

TEST_F(EventEffects, SquizPlaysEachCycleFasterAndThenWaits) {
  const std::vector<float> sound = event("s tone squiz 4");
  const measure::Signal middle = steady(sound);
  EXPECT_NEAR(std::ranges::count(middle, 0.F) / static_cast<double>(middle.size()), 0.75, 0.01);
  EXPECT_NEAR(gainAt(sound, 1760), 0.25, 0.005);
}

TEST_F(EventEffects, APlainNoteIsNotDisturbedWhenAnEventJoinsItsBatch) {
  const std::string note = "0 /dirt/play delta 1 amp 0.1\n";
  EXPECT_LT(measure::largestDifference(take(note + "0.1001 /dirt/play amp 0 shape 0.5").left,
                                       take(note + "0.1001 /dirt/play amp 0").left),
            1e-5);
}

TEST_F(EventEffects, OnlyTheEventThatHasADelayIsRepeated) {
  for (const char* before : {"", "0 /voice/oversample 2\n"}) {
    const std::vector<float> sound = take(std::string(before) +
                                              "0 /dirt/play cps 0.5 n 9 delta 0.03 delay 0.5 "
                                              "delaytime 0.1 lock 1 delayfeedback 0.4\n"
                                              "0.5 /dirt/play n 9 delta 0.03 pan 0",
                                          0.8)
                                         .left;
    const auto peakAt = [&](double time) {
      return measure::peak(measure::between(sound, time, time + 0.08, kRate)) / kCentre;
    };
    EXPECT_NEAR(peakAt(0), 1, 0.01);
    EXPECT_NEAR(peakAt(0.2), 0.5, 0.01);
    EXPECT_NEAR(peakAt(0.4), 0.2, 0.01);
    EXPECT_NEAR(peakAt(0.7), 0, 1e-3);
  }
}

TEST_F(EventEffects, ARoomHasItsTimeAndReturnsBeforeTheFader) {
  const std::string hit = "0 /dirt/play s flat sustain 0.002 room 1 size 0.25";
  const std::vector<float> sound = take(hit, 1).left;
  EXPECT_NEAR(measure::reverbTime(measure::between(sound, 0.01, 1, kRate), kRate),
              0.3 * std::pow(40, 0.25), 0.1);
  const double tail = measure::rms(steady(sound));
  EXPECT_NEAR(measure::rms(steady(take(hit + " dry 0.5").left)) / tail, 0.5, 1e-3);
  EXPECT_NEAR(measure::rms(steady(take("0 /mixer/level 0.25\n" + hit).left)) / tail, 0.25, 1e-3);
  EXPECT_NEAR(secondsOf(take(hit + "\n0.2 /panic").left), 0.205, 0.005);
}

TEST_F(EventEffects, TheRotarySpeakerTakesItsShareFromTheDirectSound) {
  const std::vector<float> sound = event("s flat leslie 0.5 lrate 2.5 lsize 0.5");
  EXPECT_NEAR(heightAt(sound, 0.25), 0.5 + 0.5 * (1 - 1.3 * 0.5), 0.01);
  EXPECT_NEAR(heightAt(sound, 0.499), 1, 0.01);
}

TEST_F(EventEffects, AKeyFollowsItsControlBus) {
  const Rendering out = take(
      "0 /dirt/play s flat pan c12 amp c127\n0 /c_set 127 0.4\n"
      "0.1 /c_set 12 1 127 0.2");
  EXPECT_NEAR(heightAt(out.left, 0.001) * kCentre, 1, 0.01);
  EXPECT_NEAR(heightAt(out.left, 0.1) * kCentre, 1, 1e-3);
  EXPECT_NEAR(heightAt(out.left, 0.12), 0, 1e-3);
  EXPECT_NEAR(heightAt(out.right, 0.12) * kCentre, 0.5, 1e-3);

  const std::string sweep = "0 /c_set 1 20000\n0.02 /c_set 1 440\n0 /dirt/play n 9 cutoff c1 s ";
  EXPECT_NEAR(gainAt(take(sweep + "tone").left), 1, 0.01);
  EXPECT_NEAR(gainAt(take(sweep + "init").left), 2 * std::sqrt(0.5), 0.01);
  EXPECT_HAS(say("/c_set 128 1"), "a control bus");
}

TEST_F(EventEffects, ABusAtZeroIsOffAsANumberIs) {
  for (const char* key : {"crush", "bandf", "psrate", "squiz", "coarse"}) {
    EXPECT_NEAR(gainAt(event(fmt::format("s tone {} c0", key))), 1, 1e-3) << key;
  }
}

TEST_F(EventEffects, AMonoPartFallsBackToAnEventAsItWas) {
  const Rendering out = take(
      "0 /voice/mode mono\n0 /c_set 1 0.04\n0 /dirt/play n -3 speed 2 amp c1\n"
      "0.02 /dirt/play n 2 sustain 0.02");
  EXPECT_NEAR(gainAt(out.left), 0.2, 1e-3);
}

TEST_F(EventEffects, AnEventThatStartsFromSilenceDoesNotCutAMonoVoiceOff) {
  const Rendering out =
      take("0 /voice/mode mono\n0 /dirt/play tilt 0.5 sustain 0.6\n0.301 /dirt/play tilt 0.5 n 2");
  EXPECT_LT(measure::click(measure::between(out.left, 0.25, 0.35, kRate)), 1e-3);
}

TEST_F(EventEffects, NoValueMakesASoundThatIsNotFiniteOrDoesNotEnd) {
  for (const char* value : {"-1e30", "0", "1e-30", "1", "1e30"}) {
    std::string score;
    for (const char* key : {"speed",       "accelerate", "begin",  "end",         "loop",
                            "shape",       "crush",      "coarse", "cutoff",      "resonance",
                            "hcutoff",     "hresonance", "bandf",  "bandq",       "psrate",
                            "attack",      "tilt",       "plat",   "tremolorate", "phaserrate",
                            "phaserdepth", "squiz",      "lrate",  "lsize",       "leslie"}) {
      for (const char* sound : {"tone", "init"}) {
        score += fmt::format(
            "0 /dirt/play s {} sustain 0.02 amp 0.001 cutoff 900 hcutoff 90 bandf 300 leslie 0.5 "
            "phaserrate 1 tilt 0.5 {} {}\n",
            sound, key, value);
      }
    }
    // The master turns what is not finite into 0, which would show in the offset.
    const std::vector<float> sound = take(score + "0 /dirt/play orbit 1 s flat", 0.2).left;
    EXPECT_EQ(std::ranges::count(sound, 0.F), 0) << value;
    EXPECT_NEAR(heightAt(sound, 0.19), 1, 1e-3) << value;
  }
}

}  // namespace
}  // namespace descant::test
