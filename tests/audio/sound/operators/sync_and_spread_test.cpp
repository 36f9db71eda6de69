// Hard sync, and unison in stereo.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;

TEST(HardSync, KeepsItsAliasesUnder70DecibelsUpToNote84) {
  for (const char* wave : {"sine", "saw", "square", "pulse", "bells"}) {
    for (const double ratio : {1.37, 2.5, 5.21, 15.6}) {
      for (const double note : {45.0, 66.2, 79.0, 84.0}) {
        const double hertz = hertzOfNote(note);
        const Tone tone(fmt::format("/op/a/wave {}; /op/a/hard_sync {}", wave, ratio), hertz, 0.25);
        const Bins bins = spectrum(tone.steady(), kRate);
        EXPECT_LT(
            decibels(bins.worstInharmonic(hertz).amplitude / bins.strongest(20, 20000).amplitude),
            -70)
            << wave << " times " << ratio << ", note " << note;
      }
    }
  }
}

TEST(HardSync, HasTheHarmonicsOfASineThatRestarts) {
  constexpr double kRatio = 2.6;
  const Tone tone("/op/a/hard_sync 2.6", 200, 0.2);
  // The integral of exp(2 pi i f t) over one period.
  const auto integral = [](double f) {
    return (std::polar(1.0, kTwoPi * f) - 1.0) / std::complex(0.0, kTwoPi * f);
  };
  for (int n = 1; n <= 20; ++n) {
    const double theory = std::abs(integral(kRatio - n) - integral(-kRatio - n));
    EXPECT_NEAR(decibels(std::abs(tone.harmonic(n))), decibels(theory), 0.3) << n;
  }
}

struct Width {
  double power, side, mono;  // in decibels: of both channels, their difference and their sum
};

Width widthOf(const std::string& settings, double spread) {
  const Take out =
      play(fmt::format("{} /voice/pan 0; /op/a/wave saw; /op/a/unison/detune 0.012; {};"
                       "/op/a/unison/spread {}; /note/on 69 127",
                       kSolo, settings, spread),
           2);
  std::vector<float> side(out.left.size()), mono(out.left.size());
  std::ranges::transform(out.left, out.right, side.begin(), std::minus());
  std::ranges::transform(out.left, out.right, mono.begin(), std::plus());
  return {decibels(std::hypot(rms(out.left), rms(out.right))), decibels(rms(side)),
          decibels(rms(mono))};
}

TEST(UnisonSpread, WidensAtTheSameLoudnessAndSurvivesMono) {
  for (const char* settings :
       {"/op/a/unison/voices 3", "/op/a/unison/voices 5",
        "/op/a/unison/mode supersaw; /op/a/unison/mix 1",
        "/op/a/unison/voices 7; /filter/1/type lowpass; /filter/1/model ladder"}) {
    const Width narrow = widthOf(settings, 0), half = widthOf(settings, 0.5);
    const Width wide = widthOf(settings, 1);
    EXPECT_LT(narrow.side, -100) << settings;
    EXPECT_GT(wide.side, half.side + 3) << settings;
    EXPECT_GT(wide.side, wide.mono - 6) << settings;
    EXPECT_NEAR(half.power, narrow.power, 0.7) << settings;
    EXPECT_NEAR(wide.power, narrow.power, 0.7) << settings;
    EXPECT_GT(wide.mono, narrow.mono - 3.2) << settings;
  }
}

TEST(UnisonSpread, ComesAndGoesWithoutAClick) {
  const Take out = play(kSolo +
                            "/voice/pan 0; /op/a/unison/voices 3; /filter/1/type lowpass;"
                            "/filter/1/q 5; /env/1/attack 0.05; /note/on 45 127;"
                            "0.2 /op/a/unison/spread 1; 0.4 /op/a/unison/spread 0",
                        0.6);
  EXPECT_GT(largestDifference(out.left, out.right), 0.1);
  EXPECT_LT(click(between(out.right, 0.1, 0.6, kRate)), 1e-3);
}

}  // namespace
}  // namespace descant::test
