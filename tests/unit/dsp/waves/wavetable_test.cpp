#include <gmock/gmock.h>

#include "dsp/waves/builtin_waves.h"
#include "dsp/waves/wavetable_builder.h"
#include "protocol/bad_input.h"
#include "unit/dsp/signals.h"

namespace descant {
namespace {

using namespace measure;
using std::numbers::pi;
using testing::DoubleNear;
using testing::Pointwise;

constexpr int kFullest = Wavetable::kLevels - 1;

Wave builtin(std::string_view name) { return makeBuiltinWave(name).value_or(Wave{}); }

TEST(Spectrum, OfACycleOfAnyLength) {
  for (const std::size_t size : {7, 600, 4095, 6144, 6145, 100003}) {
    std::vector<double> cycle(size);
    for (std::size_t i = 0; i < size; ++i) {
      const double x = static_cast<double>(i) / static_cast<double>(size);
      cycle[i] = 0.25 + std::sin(kTwoPi * x) + 0.5 * std::cos(kTwoPi * 3 * x);
    }
    const Spectrum found = spectrumOfCycle(cycle);
    ASSERT_EQ(found.harmonics.size(), 3) << size;
    EXPECT_NEAR(found.dc, 0.25, 1e-12);
    EXPECT_NEAR(std::abs(found.harmonics[0] - std::complex(0.0, -1.0)), 0, 1e-12);
    EXPECT_EQ(found.harmonics[1], 0.0);
    EXPECT_NEAR(std::abs(found.harmonics[2] - 0.5), 0, 1e-12);
  }
}

TEST(Spectrum, OfPartialsAddsThemWithTheirPhases) {
  const std::vector<Partial> partials{{2, 0.5, 0.25}, {1, 1, 0}, {2, 0.25, 0.25}};
  const std::vector<double> expected{0.75, std::sqrt(0.5), 0.25, std::sqrt(0.5)};
  const std::vector<double> cycle = cycleOf(spectrumOfPartials(partials), 8);
  EXPECT_THAT(std::span(cycle).first(4), Pointwise(DoubleNear(1e-12), expected));
}

TEST(Spectrum, RefusesBadPartials) {
  for (const Partial& bad :
       {Partial{0, 1, 0}, {2049, 1, 0}, {1, NAN, 0}, {1, 1, INFINITY}, {1, 1e30, 0}}) {
    EXPECT_THROW(spectrumOfPartials({&bad, 1}), BadInput);
  }
}

TEST(Spectrum, IsWindowedByItsHighestHarmonic) {
  const Spectrum square = spectrumOfSeries(Series::Square);
  const auto gainOfThird = [&](Window shape) {
    return std::abs(bandLimited(square, 8, shape).harmonics[2] / square.harmonics[2]);
  };
  EXPECT_DOUBLE_EQ(gainOfThird(Window::None), 1);
  EXPECT_NEAR(gainOfThird(Window::Lanczos), std::sin(3 * pi / 8) / (3 * pi / 8), 1e-12);
  EXPECT_NEAR(gainOfThird(Window::Cosine), std::pow(std::cos(2 * pi / 14), 2), 1e-12);
}

TEST(Wavetable, EveryLevelHasItsHarmonicsAndNothingElse) {
  const Wavetable table = buildWavetable(spectrumOfSeries(Series::Saw));
  EXPECT_EQ(harmonicsOfLevel(kFullest), kMaxHarmonic);
  EXPECT_EQ(readWavetable(table, 0, 0.3), 0);
  for (int level = 1; level <= kFullest; ++level) {
    const auto highest = static_cast<double>(harmonicsOfLevel(level));
    const double hertz = 0.4321 / (highest + 1);  // at a rate of 1
    Samples played(std::lround(24 / hertz));
    for (std::size_t i = 0; i < played.size(); ++i) {
      played[i] = static_cast<float>(readWavetable(table, level, hertz * static_cast<double>(i)));
    }
    EXPECT_NEAR(partialAt(played, hertz, 1).imag(), -2 / pi, 1e-5) << level;
    EXPECT_NEAR(partialAt(played, highest * hertz, 1).imag() * highest, -2 / pi, 1e-3) << level;
    EXPECT_LT(amplitudeAt(played, (highest + 1) * hertz, 1), 2e-6) << level;
    const Peak worst = spectrum(played, 1).worstInharmonic(hertz, 0, 0.5);
    EXPECT_LT(decibels(worst.amplitude * pi / 2), -114) << level;
  }
}

TEST(Wavetable, ReadsTheSameAtBothEnds) {
  const Wavetable table = builtin("slope").table;
  EXPECT_NEAR(readWavetable(table, kFullest, -0.5), 1, 1e-3);
  EXPECT_NEAR(readWavetable(table, kFullest, 0.5), readWavetable(table, kFullest, -0.5), 1e-7);
  EXPECT_NEAR(readWavetable(table, kFullest, 0), -1, 1e-6);
  EXPECT_NEAR(readWavetable(table, 0, 0.1), -1.0 / 3, 1e-6);
}

TEST(Wavetable, GivesItsCycleBack) {
  const Spectrum given = spectrumOfSeries(Series::Square, 16);
  EXPECT_THAT(cycleOf(buildWavetable(given), 4095),
              Pointwise(DoubleNear(1e-6), cycleOf(given, 4095)));
}

TEST(BuiltinWaves, AllBuildAndTogetherStayUnder48Megabytes) {
  EXPECT_EQ(builtinWaveNames().front(), "sine");
  EXPECT_FALSE(makeBuiltinWave("saw_3"));
  std::size_t bytes = 0;
  for (const std::string& name : builtinWaveNames()) {
    ASSERT_TRUE(makeBuiltinWave(name)) << name;
    const Wave wave = builtin(name);
    EXPECT_FALSE(wave.kind == WaveKind::Table && wave.table.samples.empty()) << name;
    bytes += wave.table.samples.capacity() * sizeof(float);
  }
  RecordProperty("bytes", static_cast<int>(bytes));
  EXPECT_LT(bytes, 48'000'000);
}

TEST(BuiltinWaves, TablesFollowTheirShapes) {
  const std::vector<std::pair<std::string, std::string>> pairs{{"saw", "exact_saw"},
                                                               {"ramp", "exact_ramp"},
                                                               {"square", "exact_square"},
                                                               {"triangle", "exact_triangle"},
                                                               {"poly_sine", "sine"},
                                                               {"smooth_saw", "smooth_saw"},
                                                               {"smooth_ramp", "smooth_ramp"},
                                                               {"smooth_square", "smooth_square"},
                                                               {"sine_3", "sine_3"},
                                                               {"sine_4", "sine_4"},
                                                               {"sine_8", "sine"},
                                                               {"square", "pulse"}};
  for (const auto& [name, shape] : pairs) {
    const Wavetable table = builtin(name).table;
    const std::vector<double> cycle = builtinCycle(shape, 4000);
    for (const int at : {170, 1000, 1500, 2170, 3000, 3700}) {
      EXPECT_NEAR(readWavetable(table, kFullest, at / 4000.0), cycle[at], 0.005) << name << at;
    }
  }
}

TEST(BuiltinWaves, NumberedFormsCountNonZeroPartials) {
  EXPECT_EQ(spectrumOfCycle(builtinCycle("saw_8", 512)).harmonics.size(), 8);
  EXPECT_EQ(spectrumOfCycle(builtinCycle("triangle_64", 512)).harmonics.size(), 127);
}

TEST(BuiltinWaves, SomeHaveNoCycle) {
  for (const char* name : {"noise", "sequence", "random", "steps", "sawtooth"}) {
    EXPECT_THROW(builtinCycle(name, 16), BadInput) << name;
  }
}

}  // namespace
}  // namespace descant
