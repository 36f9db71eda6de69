// Band-limiting across the keyboard and in motion, and what oversampling gains.
#include <gtest/gtest.h>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

using namespace measure;

// A pulse of this width, which is a saw's spectrum for 0.
void checkKeyboard(const std::string& settings, double width) {
  for (int step = 0; step <= 96; ++step) {
    const double note = 24 + step * 0.875;
    const double hertz = hertzOfNote(note);
    const Tone tone(settings, hertz, Tone::kSettling + std::max(0.08, 40 / hertz));
    const Bins bins = spectrum(tone.steady(), kRate);
    const double fundamental = std::abs(tone.harmonic(1));
    const Peak worst = bins.worstInharmonic(hertz);
    EXPECT_LT(decibels(worst.amplitude / fundamental), -100)
        << "note " << note << ", " << worst.hertz << " Hz";

    for (int n = 1; n * hertz <= 18000; ++n) {
      const double comb = width == 0 ? 1 : 2 * std::abs(std::sin(std::numbers::pi * n * width));
      if (comb < 0.1) continue;
      const double found = bins.amplitudes.at(std::lround(n * hertz / bins.hertzPerBin));
      ASSERT_NEAR(decibels(found * std::numbers::pi * n / (2 * comb)), 0, 1)
          << "note " << note << ", harmonic " << n;
    }
  }
}

TEST(BandLimiting, SawIsCleanAndFullFromNote24To108) { checkKeyboard("/op/a/wave saw", 0); }
TEST(BandLimiting, SquareIsCleanAndFullFromNote24To108) { checkKeyboard("/op/a/wave square", 0.5); }
TEST(BandLimiting, PulseIsCleanAndFullFromNote24To108) {
  checkKeyboard("/op/a/wave pulse; /op/a/width 0.1", 0.1);
}

TEST(BandLimiting, HoldsAtNarrowWidths) {
  for (const char* settings :
       {"/op/a/wave pulse; /op/a/width 0.01", "/op/a/wave slope; /op/a/width 0.01",
        "/op/a/wave slope; /op/a/width 0"}) {
    for (int note = 24; note <= 108; note += 4) {
      const double hertz = hertzOfNote(note);
      const Tone tone(settings, hertz, Tone::kSettling + std::max(0.08, 40 / hertz));
      EXPECT_LT(worstInharmonicDb(tone.steady(), hertz, kRate), -100)
          << settings << ", note " << note;
    }
  }
}

// A click is broadband and an alias falls anywhere, so both show where a moving tone has nothing:
// under its fundamental, and in the gaps that its harmonics do not sweep during one window. Above
// 18 kHz, harmonics widen as they fade in and out.
double worstBetweenMovingHarmonicsDb(Signal signal, const std::function<double(double)>& noteAt,
                                     std::size_t size) {
  double worst = 0;
  for (std::size_t start = size; start + size <= signal.size(); start += size / 4) {
    double low = HUGE_VAL;
    double high = 0;
    for (std::size_t frame = start - 64; frame <= start + size + 64; frame += 32) {
      const double hertz = hertzOfNote(noteAt(static_cast<double>(frame) / kRate));
      low = std::min(low, hertz);
      high = std::max(high, hertz);
    }
    const Bins bins = spectrum(signal.subspan(start, size), kRate);
    const Peak found = bins.strongestWhere([&](double hertz) {
      return hertz < 18000 && std::floor((hertz + bins.lobeHertz) / low) <
                                  std::max(1.0, (hertz - bins.lobeHertz) / high);
    });
    worst = std::max(worst, found.amplitude);
  }
  return decibels(worst);
}

TEST(BandLimiting, AFiveOctaveGlideHasNoClickOrAlias) {
  for (const auto& [from, to] : {std::pair{48, 108}, {108, 48}}) {
    const auto glide = solo("/op/a/wave saw; /voice/mode legato; /voice/glide 3",
                            fmt::format("0 /note/on {} 127; 0.1 /note/on {} 127", from, to), 3.2);
    const auto noteAt = [from = from, to = to](double time) {
      return std::lerp(from, to, time / 3);
    };
    EXPECT_LT(worstBetweenMovingHarmonicsDb(between(glide, 0.1, 3.1, kRate), noteAt, 4096), -100)
        << from;
  }
}

TEST(BandLimiting, ADeepVibratoHasNoClickOrAlias) {
  const auto vibrato = solo("/op/a/wave saw; /lfo/1/rate 5; /dock/attach voice/pitch lfo/1 0.0625",
                            "0 /note/on 96 127", 0.5);
  const auto noteAt = [](double time) { return 96 + 3 * std::sin(kTwoPi * 5 * time); };
  EXPECT_LT(worstBetweenMovingHarmonicsDb(vibrato, noteAt, 1024), -100);
}

// The strongest alias at 1, 2 and 4 times, in dB against full scale.
std::array<double, 3> aliasByOversampling(const std::string& settings, double note) {
  std::array<double, 3> levels{};
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const Tone tone(fmt::format("{}; /voice/oversample {}", settings, 1 << k), hertzOfNote(note),
                    0.2);
    levels[k] = decibels(spectrum(tone.steady(), kRate).worstInharmonic(tone.hertz).amplitude);
  }
  return levels;
}

TEST(Oversampling, LowersTheAliasingOfAHighFmNote) {
  const auto levels =
      aliasByOversampling("/algorithm 0; /op/d/level 1; /op/c/ratio 3; /op/c/index 5", 96);
  EXPECT_GT(levels[0], -20);
  EXPECT_LT(levels[1], levels[0] - 70);
  EXPECT_LT(levels[2], -115);
}

TEST(Oversampling, LowersTheAliasingOfShape) {
  const auto levels = aliasByOversampling("/op/a/shape 1", 96);
  EXPECT_LT(levels[1], levels[0] - 13.5);
  EXPECT_LT(levels[2], levels[1] - 13.5);
}

TEST(Oversampling, KeepsTheHarmonicsOfATable) {
  for (const int factor : {2, 4}) {
    const Tone tone(fmt::format("/op/a/wave saw; /voice/oversample {}", factor), 1234);
    EXPECT_LT(worstInharmonicDb(tone.steady(), 1234, kRate), -100) << factor;
    for (int n = 1; n <= 14; ++n)
      EXPECT_NEAR(std::abs(tone.harmonic(n)) * n, 2 / std::numbers::pi, 0.002);
  }
}

}  // namespace
}  // namespace descant::test
