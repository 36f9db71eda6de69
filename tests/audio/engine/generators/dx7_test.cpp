// Each law of the DX7's sound, against its formula.
#include "audio/bare_voice.h"

namespace descant::test {
namespace {

// Operator 1 alone has an amplitude of 0.5 in the output, at level 99.
const std::string kBareDx7 =
    kBare + "/generator dx7; /voice/velocity 0; /env/1/release 60; /env/1/release_rate 10;";
constexpr double kFull = 0.5;
constexpr double kDecibelsAStep = 6.0206 / 256;

Take playDx7(const std::string& messages, double seconds = 0.3, RenderSetup setup = {}) {
  return play(kBareDx7 + messages, seconds, std::move(setup));
}

double stepsAt(const Take& take, double seconds) {
  return 3840 +
         measure::decibels(take.peak(seconds - 0.0012, seconds + 0.0012) / kFull) / kDecibelsAStep;
}

double hertzOf(const Take& take, double from = 0.05, double to = 0.3) {
  return measure::frequency(take.between(from, to), take.rate);
}

TEST(Dx7, LevelsAreInStepsOfThreeQuartersOfADecibel) {
  for (const auto& [setting, steps] : std::vector<std::pair<std::string, double>>{
           {"level 99", 3840},
           {"level 80", 3840 - 19 * 32},
           {"level 10", 3840 - (127 - 31) * 32},
           {"env/level/3 80", 3840 - 9 * 64},
           {"velocity 7", 3840 + 16 * std::floor((7 * -33 + 7) / 8.0)},
           {"right_depth 50", 3840 - 32 * std::floor(329 * 50 * 8 / 4096.0)},
           {"right_depth 99; /dx7/op/1/right_curve 1",
            3840 - 32 * std::floor(329 * 99 * 8 / 32768.0)},
           {"level 50; /dx7/op/1/break_point 99; /dx7/op/1/left_depth 20; /dx7/op/1/left_curve 3",
            3840 - 32 * (49 - std::floor(329 * 20 * 12 / 4096.0))},
           {"amp_mod 1", 3840 * (1 - 0.01185)}}) {
    EXPECT_NEAR(stepsAt(playDx7("/dx7/op/1/" + setting + "; /note/on 81 64"), 0.2), steps, 0.5)
        << setting;
  }
}

TEST(Dx7, FrequenciesAreTrueToOnePartInAHundredThousand) {
  const double x = std::log2(440), detune = std::exp2(7 * 0.0209 / 7 * x * std::exp(-0.396 * x));
  for (const double rate : {44100., 96000.}) {
    for (const auto& [settings, hertz] : std::vector<std::pair<std::string, double>>{
             {"/dx7/op/1/coarse 0", 220},
             {"/dx7/op/1/coarse 3; /dx7/op/1/fine 41", 440 * 3 * 1.41},
             {"/dx7/op/1/detune 7", 440 * detune},
             {"/dx7/transpose -12; /dx7/op/1/semitones 24", 880},
             {"/dx7/op/1/fixed 1; /dx7/op/1/coarse 6; /dx7/op/1/fine 50; /dx7/op/1/detune 4",
              std::pow(10, 2.5) * std::exp2(4 * 0.9625 / 1200)},
             {"/dx7/op/1/fixed 1; /dx7/op/1/coarse 3; /dx7/transpose 7; /bend 1",
              1000 * std::exp2(2. / 12)}}) {
      EXPECT_NEAR(hertzOf(playDx7(settings + "; /note/on 69", 0.3, {.rate = rate})) / hertz, 1,
                  1e-5)
          << settings;
    }
  }
}

// The edges as the DX7's manual draws them, each a modulator and its target; then the loop.
const std::vector<std::pair<std::string, std::string>> kDrawnAlgorithms{{"21 65 54 43", "66"},
                                                                        {"21 65 54 43", "22"},
                                                                        {"32 21 65 54", "66"},
                                                                        {"32 21 65 54", "46"},
                                                                        {"21 43 65", "66"},
                                                                        {"21 43 65", "56"},
                                                                        {"21 43 53 65", "66"},
                                                                        {"21 43 53 65", "44"},
                                                                        {"21 43 53 65", "22"},
                                                                        {"32 21 54 64", "33"},
                                                                        {"32 21 54 64", "66"},
                                                                        {"21 43 53 63", "22"},
                                                                        {"21 43 53 63", "66"},
                                                                        {"21 54 64 43", "66"},
                                                                        {"21 54 64 43", "22"},
                                                                        {"21 31 51 43 65", "66"},
                                                                        {"21 31 51 43 65", "22"},
                                                                        {"21 31 41 65 54", "33"},
                                                                        {"32 21 64 65", "66"},
                                                                        {"31 32 54 64", "33"},
                                                                        {"31 32 64 65", "33"},
                                                                        {"21 63 64 65", "66"},
                                                                        {"32 64 65", "66"},
                                                                        {"63 64 65", "66"},
                                                                        {"64 65", "66"},
                                                                        {"32 54 64", "66"},
                                                                        {"32 54 64", "33"},
                                                                        {"21 54 43", "55"},
                                                                        {"43 65", "66"},
                                                                        {"54 43", "55"},
                                                                        {"65", "66"},
                                                                        {"", "66"}};

// Operator n has the ratio n, and an amplitude of a quarter.
std::vector<float> modelOfAlgorithm(std::size_t index, std::size_t frames) {
  const auto& [edges, loop] = kDrawnAlgorithms[index];
  const auto isCarrier = [&edges = edges](int op) {
    for (std::size_t at = 0; at < edges.size(); at += 3) {
      if (edges[at] - '0' == op) return false;
    }
    return true;
  };
  const int source = loop[0] - '0';
  const double feedback = std::exp2(isCarrier(source) ? 6 - 10 : 6 - 8);
  std::vector<float> out(frames);
  double newer = 0, older = 0;
  for (std::size_t frame = 0; frame < frames; ++frame) {
    std::array<double, 7> y{};
    for (int op = 6; op >= 1; --op) {
      double cycles = op * 220 * static_cast<double>(frame) / kRate;
      if (loop[1] - '0' == op) cycles += feedback * (newer + older) / 2;
      for (std::size_t at = 0; at < edges.size(); at += 3) {
        if (edges[at + 1] - '0' == op) cycles += y[edges[at] - '0'];
      }
      y[op] = 0.25 * std::sin(measure::kTwoPi * cycles);
      if (isCarrier(op)) out[frame] += static_cast<float>(y[op] / 4);
    }
    older = std::exchange(newer, y[source]);
  }
  return out;
}

TEST(Dx7, EveryAlgorithmIsItsDrawingOnEverySimdPath) {
  std::string voice = "/dx7/op/*/level 75; /dx7/feedback 6;";
  for (int op = 1; op <= 6; ++op) voice += fmt::format("/dx7/op/{0}/coarse {0};", op);
  for (std::size_t index = 0; index < 32; ++index) {
    const std::vector<float> wanted = modelOfAlgorithm(index, 1440);
    for (const SimdPath simd : availableSimdPaths()) {
      // Packed into a vector, and across several.
      const int notes = std::array{1, 3, 17}[(index + static_cast<std::size_t>(simd)) % 3];
      std::string score =
          fmt::format("{}/dx7/algorithm {}; /gain {};", voice, index + 1, 1.0 / notes);
      for (int n = 0; n < notes; ++n) score += "/note/on 57;";
      EXPECT_LT(measure::largestDifference(playDx7(score, 0.03, {.simd = simd}).between(0.02, 0.03),
                                           measure::between(wanted, 0.02, 0.03, kRate)),
                2e-4)
          << "algorithm " << index + 1;
    }
  }
}

TEST(Dx7, AnEnvelopeFallsInALineOfDecibelsAtAnySampleRate) {
  const double speed = 2.69165 * 4 * 256;  // q is 32
  for (const double rate : {22050., 48000., 96000.}) {
    const Take take =
        playDx7("/dx7/op/1/env/rate/4 50; /note/play 70 100 0.1", 0.6, {.rate = rate});
    EXPECT_NEAR(stepsAt(take, 0.3), 3840 - 0.2 * speed, 6) << rate;
    EXPECT_NEAR(stepsAt(take, 0.5), 3840 - 0.4 * speed, 6) << rate;
  }
  const Take scaled =
      playDx7("/dx7/op/1/env/rate/4 25; /dx7/op/1/rate_scaling 7; /note/play 78 100 0.1", 0.6);
  EXPECT_NEAR(stepsAt(scaled, 0.5), 3840 - 0.4 * speed, 6);
}

TEST(Dx7, ARiseJumpsAndThenSlowsAsItGoes) {
  const double speed = 2.69165 * 4 * 128;  // q is 28
  const Take take = playDx7("/dx7/op/1/env/rate/1 44; /note/on 93", 0.4);
  double seconds = (1792 - 1716) / (10 * speed);
  for (int doublings = 7; doublings < 14; ++doublings) {
    seconds += 256 / ((16 - doublings) * speed);
    EXPECT_NEAR(stepsAt(take, seconds), 256 * (doublings + 1), 25) << doublings;
  }
}

TEST(Dx7, AStageWithNowhereToGoHoldsAndAFirstOneIsADelay) {
  const Take held = playDx7("/dx7/op/1/env/rate/2 50; /dx7/op/1/env/level/3 0; /note/on 81");
  EXPECT_NEAR(stepsAt(held, 0.148), 3840, 1);
  EXPECT_LT(held.peak(0.17, 0.3), 1e-4);
  const Take late = playDx7("/dx7/op/1/env/level/1 0; /dx7/op/1/env/rate/1 21; /note/on 81");
  EXPECT_EQ(late.peak(0, 0.199), 0);
  EXPECT_NEAR(stepsAt(late, 0.205), 3840, 1);
}

TEST(Dx7, ANoteEndsWithItsCarriersOrTenSecondsAfterItsRelease) {
  const auto secondsOf = [](const std::string& settings) {
    const std::string messages = kBareDx7 + settings + "; /note/play 69 100 0.1";
    return static_cast<double>(render(score(messages), {.rate = 16000}).left.size()) / 16000;
  };
  EXPECT_NEAR(secondsOf("/dx7/op/1/env/rate/4 50; /dx7/op/2/level 99; /dx7/op/2/env/level/4 99"),
              0.1 + 3815 / (2.69165 * 1024), 0.02);
  EXPECT_NEAR(secondsOf("/dx7/op/1/env/level/4 70"), 10.35, 0.02);
}

TEST(Dx7, ThePitchEnvelopeStartsAtItsLastLevelAndMovesInLines) {
  const Take take = playDx7(
      "/dx7/pitch/level/4 18; /dx7/pitch/rate/[14] 50; /dx7/pitch/level/3 99;"
      "/dx7/op/1/env/rate/4 0; /note/play 81 100 0.8",
      1.2);
  const double speed = 12 * 41 / 21.3;  // semitones a second
  EXPECT_NEAR(take.note(0.24, 0.26), 69 + 0.25 * speed, 0.05);
  const Take fast = playDx7("/dx7/pitch/level/[123] 90; /note/on 57");
  EXPECT_NEAR(fast.note(0.2, 0.3), 57 + 12 * 49 / 32.0, 0.001);
  EXPECT_NEAR(take.note(0.99, 1.01) - take.note(1.09, 1.11), 0.1 * speed, 0.05);
}

const std::string kSlowVibrato = "/dx7/lfo/speed 12; /dx7/lfo/pitch_depth 99; /dx7/pitch_mod 2;";
constexpr double kSlowPeriod = 1 / (0.005869 * 30 * 11);
constexpr double kVibrato = 12 * 20 / 256.0 * 255 / 256;  // semitones

double bendAt(const Take& take, double seconds) {
  return take.note(seconds - 0.01, seconds + 0.01) - 93;
}

TEST(Dx7, TheLfoHasItsWavesAndItsSpeed) {
  const double p = 0.375;
  int wave = 0;
  for (const double value :
       {4 * std::abs(p - 0.5) - 1, 1 - 2 * p, 2 * p - 1, -1.0, -std::sin(measure::kTwoPi * p)}) {
    const Take take =
        playDx7(fmt::format("{}/dx7/lfo/wave {}; /note/on 93", kSlowVibrato, wave), 0.8);
    EXPECT_NEAR(bendAt(take, (1 + p) * kSlowPeriod), value * kVibrato, 0.01) << wave;
    ++wave;
  }
  const Take random = playDx7(kSlowVibrato + "/dx7/lfo/wave 5; /note/on 93", 0.9);
  EXPECT_NEAR(bendAt(random, 0.6 * kSlowPeriod), bendAt(random, 1.4 * kSlowPeriod), 0.001);
  EXPECT_GT(std::abs(bendAt(random, 1.6 * kSlowPeriod) - bendAt(random, 1.4 * kSlowPeriod)), 0.01);
}

TEST(Dx7, OnlyAFirstKeyRestartsTheLfoAndItsDelay) {
  const std::string square = kSlowVibrato + "/dx7/lfo/wave 3;";
  const std::string second = "0.3 /note/on 93; 0.31 /note/off 30";
  EXPECT_NEAR(bendAt(playDx7(square + "/note/on 30;" + second, 0.5), 0.4), kVibrato, 0.01);
  EXPECT_NEAR(bendAt(playDx7(square + "/note/play 30 1 0.1;" + second, 0.5), 0.4), -kVibrato, 0.01);

  const Take delayed = playDx7(square + "/dx7/lfo/delay 35; /note/on 93", 0.4);  // b is 512
  EXPECT_NEAR(bendAt(delayed, 0.15), 0, 0.001);
  EXPECT_NEAR(bendAt(delayed, 1.25 * 85.25 / 512), -kVibrato / 4, 0.01);
  EXPECT_NEAR(bendAt(delayed, 0.38), kVibrato, 0.01);
}

TEST(Dx7, TheControllersBringInVibratoTremoloAndBias) {
  const std::string square = "/dx7/lfo/speed 0; /dx7/lfo/wave 3; /dx7/pitch_mod 2;";
  const auto after = [&](const std::string& messages) {
    return playDx7(square + messages + "; /note/on 93");
  };
  EXPECT_NEAR(bendAt(after("/midi 176 1 100"), 0.2), -12 * 20 / 256.0 * 99 / 128, 0.001);
  EXPECT_NEAR(bendAt(after("/midi 208 127"), 0.2), -12 * 20 / 256.0 * 63.5 / 128, 0.005);

  const auto expectTremolo = [&](const std::string& messages, double t) {
    EXPECT_NEAR(stepsAt(after("/dx7/op/1/amp_mod 2;" + messages), 0.2),
                3840 * (1 - 0.01185 * std::exp(4.48 * t * 0.4275)), 0.5)
        << messages;
  };
  expectTremolo("/dx7/lfo/amp_depth 50", 128 / 256.0);
  expectTremolo("/dx7/wheel/bias 1", 127 / 128.0);
  expectTremolo("/midi 176 4 100", 99 / 128.0);
  expectTremolo("/midi 176 2 100", (127 - 99) / 128.0);
  expectTremolo("/midi 176 2 100 2 0", 127 / 128.0);
  expectTremolo("/midi 176 2 0", 0);
  expectTremolo("/midi 176 2 100 2 0 121 0", 0);
  expectTremolo("/midi 176 2 100 2 0; /panic", 0);
}

TEST(Dx7, WithoutSyncEachNoteStartsAnywhere) {
  const auto startsAlike = [](int sync) {
    const Take take = playDx7(
        fmt::format("/dx7/sync {}; /note/play 69 100 0.02; 0.1 /note/play 69 100 0.02", sync));
    return measure::largestDifference(take.between(0, 0.02), take.between(0.1, 0.12)) < 1e-4;
  };
  EXPECT_TRUE(startsAlike(1));
  EXPECT_FALSE(startsAlike(0));
}

TEST(Dx7, AHeldNoteFollowsItsDocksItsGlideAndTheFilters) {
  const Take docked =
      playDx7("/dock/attach dx7/op/1/level macro/1 -1; /note/on 81; 0.1 /macro/1 0.2");
  EXPECT_NEAR(stepsAt(docked, 0.2), 3840 - 32 * 0.2 * 99, 0.5);
  const Take raised = playDx7("/dx7/op/1/level 0; /note/on 81; 0.1 /dx7/op/1/level 99");
  EXPECT_NEAR(stepsAt(raised, 0.2), 3840, 0.5);
  const Take gliding =
      playDx7("/voice/mode legato; /voice/glide 0.2; /note/on 81; 0.1 /note/on 93");
  EXPECT_NEAR(gliding.note(0.19, 0.21), 87, 0.05);
  const Take filtered = playDx7("/filter/1/type lowpass; /filter/1/cutoff 440; /note/on 69");
  EXPECT_NEAR(filtered.amplitude(69, 0.1, 0.3), kFull * std::sqrt(0.5), 1e-3);
}

const std::string kFalling = "/dx7/op/1/env/rate/2 50; /dx7/op/1/env/level/[23] 0;";
constexpr double kFall = 2.69165 * 1024;  // steps a second

TEST(Dx7, AnEnvelopeRunsOnWhileItsLevelIsDown) {
  for (const char* moves :
       {"/dx7/op/1/level 0; /note/on 81; 0.1 /dx7/op/1/level 99",
        "/note/on 81; 0.05 /dx7/op/1/level 0; 0.15 /dx7/op/1/level 99",
        "/dock/attach dx7/op/1/level env/2 1 scale; /env/2/attack 0.2; /note/on 81"}) {
    EXPECT_NEAR(stepsAt(playDx7(kFalling + moves), 0.25), 3840 - 0.25 * kFall, 10) << moves;
  }
}

TEST(Dx7, AOneShotPlaysItsStagesHoweverShortTheNote) {
  const Take take = playDx7(kFalling + "/voice/one_shot 1; /note/play 81 100 0.02");
  EXPECT_NEAR(stepsAt(take, 0.25), 3840 - 0.25 * kFall, 10);
}

TEST(Dx7, TheQuietestVoiceIsStolen) {
  const Take take =
      playDx7("/dx7/op/1/velocity 7; /note/on 45 127; 0.02 /note/on 81 1; 0.04 /note/on 83 1", 0.3,
              {.voices = 2});
  EXPECT_GT(take.amplitude(45, 0.1, 0.3), kFull);
}

TEST(Dx7, ATiedKeyHasItsOwnScalingAndLeavesTheLfoAlone) {
  const std::string keys = "/note/on 48; 0.1 /note/on 93";
  EXPECT_NEAR(stepsAt(playDx7("/dx7/op/1/right_depth 20; /voice/mode legato;" + keys), 0.2),
              3840 - 32 * std::floor(329 * 20 * 12 / 4096.0), 0.5);
  const Take mono = playDx7(kSlowVibrato + "/dx7/lfo/wave 3; /voice/mode mono;" + keys);
  EXPECT_NEAR(bendAt(mono, 0.28), kVibrato, 0.01);
}

TEST(Dx7, AnLfoWithoutSyncRunsOnThroughASilence) {
  const Take take =
      playDx7(kSlowVibrato + "/dx7/lfo/wave 3; /dx7/lfo/sync 0; 0.3 /note/on 93", 0.4);
  EXPECT_NEAR(bendAt(take, 0.35), kVibrato, 0.01);
}

TEST(Dx7, SwitchingAnOperatorOffDoesNotClick) {
  const Take take = playDx7("/note/on 57; 0.1006458 /dx7/op/1/on 0");
  EXPECT_LT(measure::click(take.between(0.05, 0.2)), 2e-3);
  EXPECT_EQ(take.peak(0.12, 0.2), 0);
}

}  // namespace
}  // namespace descant::test
