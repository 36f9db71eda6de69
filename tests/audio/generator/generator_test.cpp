// What the voice does for any generator, on every SIMD path.
#include <gtest/gtest.h>

#include "audio/generator/test_generator.h"
#include "engine/engine_handle.h"
#include "engine/support/assert.h"
#include "support/spectrum.h"

namespace descant::test {
namespace {

constexpr double kRate = 48000;

class Tone : public Generator {
  std::size_t rowBytes() const override { return sizeof(ToneRows); }
  VoiceRenderer renderer(SimdPath path) const override {
    return onSimdPath(path, [](auto tag) { return toneRenderer(tag); });
  }
  void plan(const Sound&, const ParameterSet&, GeneratorPlan&) const override {}
  void start(Lane, const ParameterSet&, Random&) const override {}
  void retrigger(Lane) const override {}
};

class AnyGenerator : public testing::TestWithParam<SimdPath> {
 protected:
  void load(const std::vector<std::pair<ParamId, float>>& values) {
    Sound sound;
    sound.values[param::part<"gain">()] = 1;
    sound.values[param::part<"pan_law">()] = static_cast<float>(FadeLaw::Linear);
    for (const auto& [id, value] : values) sound.values[id] = value;
    engine.set({}, param::server<"master/limiter">(), 0);
    engine.load({}, std::make_shared<Patch>(tone, std::move(sound)));
  }
  void run(double seconds) {
    left.resize(static_cast<std::size_t>(seconds * kRate));
    right.resize(left.size());
    engine.flush();
    engine.render(left.data(), right.data(), left.size());
  }
  static double level(const std::vector<float>& side, double hertz) {
    return measure::amplitudeAt(std::span(side).subspan(2400), hertz, kRate);
  }

  Tone tone;
  EngineHandle engine{{.voices = 32, .simd = GetParam()}};
  std::vector<float> left, right;
};

TEST_P(AnyGenerator, StereoIsPannedWithoutCrossingSides) {
  load({{param::voice<"pan">(), 0.5F}});
  engine.play({}, {69, 127});
  run(0.3);
  EXPECT_NEAR(level(left, 440), 0.25, 1e-3);
  EXPECT_NEAR(level(right, 1320), 0.75, 1e-3);
  EXPECT_LT(level(left, 1320) + level(right, 440), 1e-4);
}

TEST_P(AnyGenerator, EachSideHasFiltersOfItsOwn) {
  const auto lowpass = [](double hertz) {
    const double ratio = std::tan(M_PI * hertz / kRate) / std::tan(M_PI * 1000 / kRate);
    return 1.0 / std::complex(1 - ratio * ratio, ratio / 0.7071);
  };
  for (const float isParallel : {0, 1}) {
    load({{param::filter<"type">(0), 1},
          {param::filter<"type">(1), 1},
          {param::part<"filter/routing">(), isParallel}});
    for (int n = 0; n < 19; ++n) engine.play({}, {69, 127});
    run(0.3);
    const double passes = isParallel != 0 ? 1 : 2;
    EXPECT_NEAR(level(left, 440), 9.5 * std::pow(std::abs(lowpass(440)), passes), 0.01);
    EXPECT_NEAR(level(right, 1320), 9.5 * std::pow(std::abs(lowpass(1320)), passes), 0.01);
    run(0.3);
  }
}

TEST_P(AnyGenerator, NoiseReachesBothSides) {
  load({{param::noise<"level">(), 1}});
  engine.play({}, {69, 127});
  run(0.3);
  const double density = measure::noiseDensity(left, 5000, 15000, kRate);
  EXPECT_GT(density, 0);
  EXPECT_NEAR(measure::noiseDensity(right, 5000, 15000, kRate) / density, 1, 1e-3);
}

TEST_P(AnyGenerator, AVoiceThatEndsByItselfIsRemovedAndTheOthersKeepTheirState) {
  load({});
  engine.play({0}, {69, 127});
  engine.play({12000}, {72, 127});
  run(0.49);
  EXPECT_EQ(engine.status().voices, 2);
  run(0.25);
  EXPECT_EQ(engine.status().voices, 1);
  run(0.02);
  EXPECT_EQ(engine.status().voices, 0);
  engine.play({}, {69, 127});
  run(0.3);
  EXPECT_NEAR(level(left, 440), 0.5, 1e-3) << "a lane that is used again starts from 0";
}

INSTANTIATE_TEST_SUITE_P(Paths, AnyGenerator, testing::ValuesIn(availableSimdPaths()));

TEST(Invariants, ABrokenOneStopsATestBuild) {
  if (!kChecksInvariants) GTEST_SKIP() << "DESCANT_ASSERTS is off";
  const auto playInAPartThatDoesNotExist = [] {
    EngineHandle engine({});
    engine.play({.part = kParts}, {60, 127});
    engine.flush();
    std::array<float, 64> out{};
    engine.render(out.data(), out.data(), out.size());
  };
  EXPECT_DEATH(playInAPartThatDoesNotExist(), "broken invariant: n < kParts");
}

}  // namespace
}  // namespace descant::test
