// The level, pitch and purity of samples at other speeds.
#include "audio/engine/generators/sampler.h"

namespace descant::test {
namespace {

struct Purity {
  double levelDb;  // of the wanted partial
  double restDb;   // the strongest other one under 20 kHz, against full scale
};

Purity purityOf(const SamplePointer& sample, double hertz, float semitones, double rate,
                SimdPath simd = availableSimdPaths().front()) {
  Sampler sampler(sample, {{"sample/begin", 0.1F}},
                  {.rate = rate, .voices = 16, .simd = simd, .isLive = false});
  const measure::Signal signal = sampler.play(60 + semitones).run(0.05).between(0.005, 0.05);
  const double wanted = hertz * std::exp2(semitones / 12.0);
  const measure::Peak rest = measure::spectrum(signal, rate).strongestWhere([&](double other) {
    return other < 20000 && std::abs(other - wanted) > 200;
  });
  return {measure::decibels(measure::amplitudeAt(signal, wanted, rate)),
          measure::decibels(rest.amplitude)};
}

TEST(SamplePitch, PartialsKeepTheirLevelAndAliasesAreFarDownForTwoOctavesEitherWay) {
  double worstAlias = -200, worstLevel = 0;
  for (const auto& [fileRate, rate] :
       {std::pair{44100., 48000.}, {48000., 44100.}, {22050., 48000.}, {96000., 48000.}}) {
    for (const double share : {0.05, 0.13, 0.24, 0.33, 0.48, 0.67, 0.9, 0.96}) {
      const double hertz = share * fileRate / 2;
      const auto sample = loadedSample(
          {.frames = static_cast<std::size_t>(fileRate / 4), .rate = fileRate}, sineOf(hertz));
      for (const float semitones : {-24.F, -7.F, 0.F, 0.3F, 4.4F, 7.F, 12.F, 13.7F, 19.F, 24.F}) {
        const auto [level, rest] = purityOf(sample, hertz, semitones, rate);
        SCOPED_TRACE(fmt::format("{} Hz at {}, by {}", hertz, fileRate, semitones));
        EXPECT_LT(rest, -85);
        worstAlias = std::max(worstAlias, rest);
        if (hertz * std::exp2(semitones / 12.0) >= 12000 || hertz > 22000) continue;
        EXPECT_NEAR(level, 0, 0.1);
        worstLevel = std::max(worstLevel, std::abs(level));
      }
    }
  }
  RecordProperty("worst_alias_db", fmt::format("{:.1f}", worstAlias));
  RecordProperty("worst_level_db", fmt::format("{:.3f}", worstLevel));
}

TEST(SamplePitch, EveryPathIsAsPure) {
  const auto sample = loadedSample({.frames = 11025, .rate = 44100}, sineOf(9000));
  for (const SimdPath path : availableSimdPaths()) {
    const auto [level, rest] = purityOf(sample, 9000, 3, 48000, path);
    EXPECT_NEAR(level, 0, 0.1) << simdPathName(path);
    EXPECT_LT(rest, -85) << simdPathName(path);
  }
}

TEST(SamplePitch, AtItsOwnSpeedItIsTheFileFromItsFirstFrame) {
  const Recording sound = [](double time, std::size_t channel) {
    return std::sin(measure::kTwoPi * (channel == 0 ? 300 : 1700) * time) *
           std::min(1., time * 500);
  };
  Sampler sampler(loadedSample({.frames = 9000, .channels = 2, .rate = 44100}, sound),
                  {{"voice/pan", 0}, {"gain", 2}});
  const Take& take = sampler.play(60, kUntilReleased, 37 / kRate).run(0.1);
  for (std::size_t n = 0; n < 4000; ++n) {
    ASSERT_NEAR(take.left[37 + n], sound(static_cast<double>(n) / kRate, 0), 2e-3) << n;
    ASSERT_NEAR(take.right[37 + n], sound(static_cast<double>(n) / kRate, 1), 2e-3) << n;
  }
}

TEST(SamplePitch, RootSpeedBendAndOversamplingAllCount) {
  const auto sample = loadedSample({.frames = 48000}, sineOf(440));
  for (const float oversample : {1.F, 4.F}) {
    Sampler sampler(
        sample, {{"sample/root", 57}, {"sample/speed", 0.5F}, {"voice/oversample", oversample}});
    sampler.engine.send({}, Bend{1});
    EXPECT_NEAR(sampler.play(64).run(0.3).note(0.05, 0.3), 69 + 7 - 12 + 2, 0.001);
  }
}

TEST(SamplePitch, ASweepThroughAllLevelsDoesNotClick) {
  Sampler sampler(loadedSample({.frames = 96000}, sineOf(20)), {{"sample/speed", 0.25F}});
  const Take& take = sampler.play().set(0.01, "sample/speed", 16, 0.2F).run(0.2);
  EXPECT_LT(measure::click(take.between(0.005, 0.2)), 1e-3);
}

// With 1, 3 and 19 voices, a vector is packed in different ways.
TEST(SamplePitch, VoicesOfDifferentSamplesAddUpOnEveryPath) {
  const std::array samples{loadedSample({.frames = 2000, .channels = 2, .rate = 44100},
                                        [](double time, std::size_t side) {
                                          return std::sin(time * 900 * double(side + 1));
                                        }),
                           loadedSample({.frames = 900, .rate = 22050}, sineOf(700))};
  const auto render = [&](SimdPath path, int first, int count) {
    Sampler sampler(nullptr, {{"voice/pan", 0.2F}, {"filter/1/type", 1}},
                    {.voices = 32, .simd = path, .isLive = false});
    for (int n = first; n < first + count; ++n) {
      auto extras = std::make_unique<NoteExtras>();
      extras->sample = samples[(n + 1) % 2];
      sampler.engine.play({n * 41L}, {50.F + static_cast<float>(n), 127}, {}, nullptr,
                          std::move(extras));
    }
    return sampler.run(0.1);
  };
  std::vector<float> sum(4800);
  for (int count = 1; count <= 19; ++count) {
    std::ranges::transform(sum, render(SimdPath::Scalar, count - 1, 1).right, sum.begin(),
                           std::plus());
    if (count != 1 && count != 3 && count != 19) continue;
    for (const SimdPath path : availableSimdPaths())
      EXPECT_LT(measure::largestDifference(render(path, 0, count).right, sum), 2e-4) << count;
  }
}

}  // namespace
}  // namespace descant::test
