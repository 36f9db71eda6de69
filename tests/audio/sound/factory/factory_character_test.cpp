// What sets the factory presets apart: their spectra, their movement and their width.
#include <gtest/gtest.h>

#include <array>
#include <numeric>

#include "audio/sound/factory/factory.h"

namespace descant::factory {
namespace {

using measure::decibels;
using measure::Signal;

// Half the usual rate holds all that is compared here, for half the time.
constexpr double kLowRate = 24000;
constexpr std::size_t kWindow = 2048;  // frames, or 85 ms

Presets named(std::initializer_list<const char*> names) {
  Presets found;
  for (const char* name : names) found.push_back(library().read(name));
  return found;
}

// Note 60 of every pitched sound, held, and without effects.
const Audition& heldNotes() {
  static const Audition heard(
      pitchedSounds(), {.held = 3, .seconds = 3, .messages = {"/fx/*/type off"}, .rate = kLowRate});
  return heard;
}

measure::Bins windowOf(Signal signal, std::size_t n) {
  return measure::spectrum(signal.subspan(n * kWindow, kWindow), kLowRate);
}

double powerBetween(const measure::Bins& bins, double from, double to) {
  const auto at = [&](double hertz) {
    return bins.amplitudes.data() +
           std::min<std::size_t>(std::lround(hertz / bins.hertzPerBin), bins.amplitudes.size());
  };
  double power = 0;
  for (const double *x = at(from), *end = at(to); x < end; ++x) power += *x * *x;
  return power;
}

constexpr double kFloorDb = -45;

// The levels of bands of harmonics in four spans of the first second, against the loudest span.
std::vector<double> timbreOf(Signal note) {
  constexpr std::array kHarmonics{0.,  .6,   1.5,  2.5,  3.5,  4.5, 6.5,
                                  8.5, 12.5, 16.5, 24.5, 32.5, 46.};
  constexpr std::array<std::size_t, 5> kSpans{0, 1, 3, 7, 12};  // in windows
  const double hertz = measure::hertzOfNote(60);
  std::vector<double> levels;
  double loudest = 0;
  for (std::size_t span = 0; span + 1 < kSpans.size(); ++span) {
    std::array<double, kHarmonics.size() - 1> powers{};
    const auto windows = static_cast<double>(kSpans[span + 1] - kSpans[span]);
    for (std::size_t n = kSpans[span]; n < kSpans[span + 1]; ++n) {
      const measure::Bins bins = windowOf(note, n);
      for (std::size_t band = 0; band < powers.size(); ++band) {
        powers[band] +=
            powerBetween(bins, hertz * kHarmonics[band], hertz * kHarmonics[band + 1]) / windows;
      }
    }
    loudest = std::max(loudest, std::accumulate(powers.begin(), powers.end(), 0.0));
    levels.insert(levels.end(), powers.begin(), powers.end());
  }
  for (double& level : levels) level = std::max(decibels(level / loudest) / 2, kFloorDb);
  return levels;
}

// The RMS difference in dB, over the bands where either sounds.
double distance(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0, count = 0;
  for (const double *x = a.data(), *y = b.data(), *end = x + a.size(); x < end; ++x, ++y) {
    if (*x == kFloorDb && *y == kFloorDb) continue;
    sum += (*x - *y) * (*x - *y);
    ++count;
  }
  return std::sqrt(sum / count);
}

TEST(FactoryCharacter, NoTwoSoundsAreTwins) {
  const Presets pitched = pitchedSounds();
  std::vector<std::vector<double>> timbres;
  for (std::size_t n = 0; n < pitched.size(); ++n) {
    timbres.push_back(timbreOf(heldNotes().left(n)));
    for (std::size_t other = 0; other < n; ++other) {
      EXPECT_GT(distance(timbres[n], timbres[other]), 3)
          << pitched[n]->name << " and " << pitched[other]->name;
    }
  }
}

// How far the spectrum strays from its mean after the first second, in dB against that mean.
double movementOf(Signal note) {
  std::vector<double> sums(kWindow / 2);
  double squares = 0, count = 0;
  for (std::size_t n = 12; n < 35; n += 3, ++count) {
    const measure::Bins bins = windowOf(note, n);
    const double* x = bins.amplitudes.data();
    for (double *sum = sums.data(), *end = sum + sums.size(); sum < end; ++sum, ++x) {
      *sum += *x;
      squares += *x * *x;
    }
  }
  const double steady = std::inner_product(sums.begin(), sums.end(), sums.begin(), 0.0) / count;
  return decibels((squares - steady) / steady) / 2;
}

TEST(FactoryCharacter, HeldNotesMove) {
  const Presets pitched = pitchedSounds();
  for (std::size_t n = 0; n < pitched.size(); ++n) {
    const Signal note = heldNotes().left(n);
    const bool hasEnded = decibels(measure::peak(note.subspan(12 * kWindow))) < -80;
    if (hasEnded) continue;
    EXPECT_GT(movementOf(note), -25) << pitched[n]->name;
  }
}

// The power of the sum of the sides and of their difference, in dB against that of both.
struct Image {
  double middle, sides;
};

Image imageOf(Signal left, Signal right) {
  double sum = 0, difference = 0;
  for (const float *l = left.data(), *r = right.data(), *end = l + left.size(); l < end; ++l, ++r) {
    sum += (*l + *r) * (*l + *r);
    difference += (*l - *r) * (*l - *r);
  }
  return {decibels(sum / (sum + difference)) / 2, decibels(difference / (sum + difference)) / 2};
}

TEST(FactoryCharacter, WideSoundsAreWideWithoutReverbAndSurviveMono) {
  Presets wide = pitchedSounds();
  std::erase_if(wide, [](const PresetPointer& sound) {
    return std::ranges::none_of(sound->preset.list(*findParameter("tags")),
                                [](const OscValue& tag) { return toText(tag) == "wide"; });
  });
  EXPECT_GE(wide.size(), 25);
  const Audition heard(
      wide, {.held = 1.5, .seconds = 1.5, .messages = {"/macro/4 -1"}, .rate = kLowRate});
  for (std::size_t n = 0; n < wide.size(); ++n) {
    const Image image = imageOf(heard.left(n), heard.right(n));
    EXPECT_GT(image.sides, -18) << wide[n]->name;
    EXPECT_GT(image.middle, -3) << wide[n]->name;
  }
}

// A singer's formant near 3 kHz stands over the valley below it, whatever the note.
TEST(FactoryCharacter, TheChoirsHaveFormants) {
  const Presets choirs = named({"choir", "voice"});
  for (const int note : {45, 52, 59}) {
    const Audition heard(choirs, {.note = note, .held = 1, .seconds = 1, .rate = kLowRate});
    for (std::size_t n = 0; n < choirs.size(); ++n) {
      const measure::Bins bins = measure::spectrum(heard.left(n).last(8 * kWindow), kLowRate);
      EXPECT_GT(decibels(powerBetween(bins, 2500, 3200) / powerBetween(bins, 1600, 2300)) / 2, 0)
          << choirs[n]->name << " at " << note;
    }
  }
}

// Partial n of a stiff string is at n sqrt(1 + B n^2), and B is 0.0001 to 0.0005 in a piano's
// middle.
TEST(FactoryCharacter, ThePianosPartialsAreStretched) {
  const Presets pianos = named({"piano", "honky_tonk"});
  const Audition heard(pianos, {.note = 57, .messages = {"/fx/*/type off"}});
  const double hertz = measure::hertzOfNote(57);
  for (std::size_t n = 0; n < pianos.size(); ++n) {
    const measure::Bins bins = measure::spectrum(heard.left(n), kRate);
    const Signal start = measure::between(heard.left(n), 0, 0.15, kRate);  // before a beat
    EXPECT_NEAR(measure::cents(measure::frequency(start, kRate, 200, 240), hertz), 0, 5);
    for (const double partial : {10, 13}) {
      const double found = bins.strongest((partial - 0.1) * hertz, (partial + 0.7) * hertz).hertz;
      const double stiffness = (std::pow(found / (partial * hertz), 2) - 1) / (partial * partial);
      EXPECT_NEAR(stiffness, 0.0003, 0.0002) << pianos[n]->name << ", partial " << partial;
    }
  }
}

}  // namespace
}  // namespace descant::factory
