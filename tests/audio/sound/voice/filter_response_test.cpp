// The filters against the biquads of the Audio EQ Cookbook, and under modulation.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;
using Response = std::function<std::complex<double>(double)>;  // of the frequency

constexpr std::array kFilterTypeNames{"lowpass", "highpass", "bandpass", "notch",
                                      "allpass", "peak",     "lowshelf", "highshelf"};

Response cookbook(const std::string& type, double cutoff, double q, double gainDb,
                  double rate = kRate) {
  const double w = kTwoPi * std::min(cutoff / rate, 0.49);
  const double c = std::cos(w);
  const double alpha = std::sin(w) / (2 * q);
  const double a = std::pow(10, gainDb / 40);
  using Terms = std::array<double, 3>;
  Terms top{};
  Terms bottom{1 + alpha, -2 * c, 1 - alpha};
  if (type == "lowpass") top = {(1 - c) / 2, 1 - c, (1 - c) / 2};
  if (type == "highpass") top = {(1 + c) / 2, -1 - c, (1 + c) / 2};
  if (type == "bandpass") top = {alpha, 0, -alpha};
  if (type == "notch") top = {1, -2 * c, 1};
  if (type == "allpass") top = {1 - alpha, -2 * c, 1 + alpha};
  if (type == "peak") {
    top = {1 + alpha * a, -2 * c, 1 - alpha * a};
    bottom = {1 + alpha / a, -2 * c, 1 - alpha / a};
  }
  if (type.ends_with("shelf")) {
    const double s = type == "lowshelf" ? 1 : -1;
    const double r = 2 * std::sqrt(a) * alpha;
    top = {a * (a + 1 - s * (a - 1) * c + r), 2 * a * (s * (a - 1) - (a + 1) * c),
           a * (a + 1 - s * (a - 1) * c - r)};
    bottom = {a + 1 + s * (a - 1) * c + r, -2 * (s * (a - 1) + (a + 1) * c),
              a + 1 + s * (a - 1) * c - r};
  }
  return [=](double hertz) {
    const std::complex<double> z = std::polar(1.0, -kTwoPi * hertz / rate);
    return (top[0] + z * (top[1] + z * top[2])) / (bottom[0] + z * (bottom[1] + z * bottom[2]));
  };
}

// Plays a saw through the filters, and compares its harmonics down to -60 dB. Below that a
// twentieth of a cent decides the depth of a narrow notch, so it need only be deep.
void expectResponse(const std::string& settings, const Response& response, double rate = kRate) {
  SCOPED_TRACE(settings);
  const auto sound = solo("/op/a/wave saw; " + settings, "0 /note/on 60 127 freq 100", 0.4, rate);
  const Signal steady = between(sound, 0.3, 0.4, rate);
  for (const int n : {1, 2, 3, 5, 8, 9, 10, 11, 14, 20, 35, 60, 75, 90, 120, 170}) {
    if (100 * n > 0.36 * rate) break;
    const double expected = decibels(std::abs(response(100 * n)));
    const double found = decibels(amplitudeAt(steady, 100 * n, rate) * std::numbers::pi * n / 2);
    if (expected > -60) {
      ASSERT_NEAR(found, expected, 0.05) << 100 * n << " Hz at " << rate;
    } else {
      ASSERT_LT(found, -50) << 100 * n << " Hz at " << rate;
    }
  }
}

TEST(FilterResponse, MatchesTheCookbook) {
  struct Case {
    double cutoff, q, gain, rate;
  };
  for (const char* type : kFilterTypeNames) {
    for (const auto& [cutoff, q, gain, rate] : {Case{1000, 0.7071, 12, 48000},
                                                {1000, 40, -24, 48000},
                                                {20, 0.1, 24, 192000},
                                                {200, 4, 6, 96000},
                                                {9000, 10, 24, 44100},
                                                {20000, 2, -9, 48000},
                                                {20000, 1, 9, 22050}}) {
      expectResponse(
          fmt::format("/filter/1/type {}; /filter/1/cutoff {}; /filter/1/q {}; /filter/1/gain {}",
                      type, cutoff, q, gain),
          cookbook(type, cutoff, q, gain, rate), rate);
    }
  }
}

TEST(FilterResponse, RoutingAndMixCombineTheTwo) {
  const std::string second = "/filter/2/type highpass; /filter/2/cutoff 3000; /filter/2/q 3;";
  const std::string both = second + "/filter/1/type lowpass;";
  const Response low = cookbook("lowpass", 1000, 0.7071, 0);
  const Response high = cookbook("highpass", 3000, 3, 0);
  expectResponse(both, [&](double f) { return low(f) * high(f); });
  expectResponse(both + "/filter/routing parallel",
                 [&](double f) { return (low(f) + high(f)) / 2.0; });
  expectResponse(second + "/filter/routing parallel", high);
  expectResponse(second + "/filter/2/mix 0.3", [&](double f) { return 0.7 + 0.3 * high(f); });
}

TEST(FilterResponse, AResonantSweepInSevenBitStepsHasNoZipperNoise) {
  // A fader at 100 steps a second takes the cutoff from 300 Hz to 20 kHz, over a tone at 200 Hz.
  std::string events = "0 /note/on 60 127 freq 200;";
  for (int step = 51; step <= 127; ++step) {
    events += fmt::format("{} /norm/filter/1/cutoff {};", 0.2 + (step - 51) * 0.01, step / 127.0);
  }
  const auto sweep =
      solo("/filter/1/type lowpass; /filter/1/q 10; /filter/1/cutoff 300", events, 1.1);
  double worst = 0;
  for (std::size_t start = 7200; start + 2048 <= sweep.size(); start += 512) {
    const Bins bins = spectrum(Signal(sweep).subspan(start, 2048), kRate);
    worst = std::max(worst, bins.strongest(600, 20000).amplitude);
  }
  EXPECT_LT(decibels(worst), -80);
}

TEST(FilterResponse, StaysStableUnderTheFastestModulationAtFullResonance) {
  for (const char* type : kFilterTypeNames) {
    const Tone tone(
        fmt::format("/op/a/wave saw; /filter/1/type {}; /filter/1/q 40; /lfo/1/wave square; "
                    "/lfo/1/rate 100;"
                    "/dock/attach filter/1/cutoff lfo/1 1",
                    type),
        110, 1);
    EXPECT_LT(peak(tone.samples), 40) << type;
  }
}

}  // namespace
}  // namespace descant::test
