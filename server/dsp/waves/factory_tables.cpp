#include "dsp/waves/factory_tables.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/filters/formants.h"
#include "dsp/waves/frame_table.h"

namespace descant {
namespace {

// In what follows `p` is the position, 0..1, `n` the number of a harmonic, and `x` the phase.
namespace formula {

using std::numbers::pi;

double sineOf(double cycles) { return std::sin(2 * pi * cycles); }
double bump(double distance) { return std::exp(-distance * distance); }
bool isOdd(double n) { return std::fmod(n, 2) == 1; }

// Between the neighbours of an evenly spaced list.
template <class List>
double along(const List& values, double p) {
  const double place = p * static_cast<double>(values.size() - 1);
  const std::size_t index = std::min(static_cast<std::size_t>(place), values.size() - 2);
  return std::lerp(double{values[index]}, double{values[index + 1]},
                   place - static_cast<double>(index));
}

double basic(double p, double n) {
  const double triangle = isOdd(n) ? std::sin(pi * n / 2) / (n * n) : 0;
  return along(std::array{n == 1 ? 1.0 : 0, triangle, isOdd(n) ? 1 / n : 0, 1 / n}, p);
}

double harmonics(double p, double n) { return bump(n / std::exp2(8 * p)) / n; }

double resonance(double p, double n) {
  const double w = n / (1.5 * std::exp2(5 * p));
  return 1 / (n * std::hypot(1 - w * w, w / 6));
}

double pulses(double p, double n) { return std::sin(pi * n * std::lerp(0.5, 0.04, p)) / n; }

// Sung at 130.8 Hz, which is note 48.
double vowels(double p, double n) {
  double sum = 0;
  for (const VowelFormant& formant : kTenor) {
    const double w = n * 130.8 / along(formant.hertz, p);
    sum += std::pow(10, along(formant.decibels, p) / 20) / std::hypot(1, formant.q * (w - 1 / w));
  }
  return sum / std::hypot(1, n * n / 1600);
}

// The registrations 80000000, 88000000, 88800008, 88880088 and 88888888, from the 8' drawbar.
double drawbars(double p, double n) {
  constexpr std::array<double, 8> kHarmonics{1, 2, 3, 4, 5, 6, 8, 16};
  constexpr std::array<std::array<double, 5>, 8> kLevels{{{1, 1, 1, 1, 1},
                                                          {0, 1, 1, 1, 1},
                                                          {0, 0, 1, 1, 1},
                                                          {0, 0, 0, 0.7, 1},
                                                          {0, 0, 0, 0, 0.7},
                                                          {0, 0, 0, 0, 0.7},
                                                          {0, 0, 0.5, 0.7, 0.7},
                                                          {0, 0, 0, 0.35, 0.5}}};
  const auto* const bar = std::ranges::find(kHarmonics, n);
  return bar == kHarmonics.end() ? 0 : along(kLevels[bar - kHarmonics.begin()], p);
}

// The harmonics nearest to a bar's modes. The higher ones come in as after a harder stroke.
double bells(double p, double n) {
  constexpr std::array<double, 9> kModes{1, 3, 5, 9, 13, 19, 25, 32, 40};
  return std::ranges::count(kModes, n) == 0 ? 0 : bump(n / (2 + 36 * p * p)) / std::sqrt(n);
}

// A string that is plucked ever nearer to its bridge.
double strings(double p, double n) {
  return std::sin(pi * n * std::lerp(0.45, 0.04, p)) / std::pow(n, 2 - 0.7 * p);
}

// A fundamental under sparse harmonics, in a band that climbs.
double glass(double p, double n) {
  const double scatter = std::pow(sineOf(0.0713 * n * n), 8);
  return n == 1 ? 1 : 0.7 * scatter * bump(1.5 * std::log2(n / (4 * std::exp2(3.3 * p))));
}

double folds(double p, double x) { return std::sin((1 + 11 * p) * sineOf(x)); }

double fm(double p, double x) {
  return std::sin(2 * pi * x + 5 * p * sineOf(2 * x) + 1.2 * p * p * sineOf(7 * x));
}

double growl(double p, double x) {
  const double throat = sineOf(x + 0.35 * p * sineOf(3 * x + 0.3 * p * sineOf(5 * x)));
  return std::tanh((1.5 + 4 * p) * (throat + 0.6 * p * sineOf((2 + 9 * p) * x) * sineOf(x / 2)));
}

}  // namespace formula

struct FactoryTable {
  enum class Gives : std::uint8_t { Sines, ScatteredSines, Cosines, Samples };
  const char* name;
  std::size_t frames;
  Gives gives;
  double (*formula)(double, double);
};

using enum FactoryTable::Gives;

constexpr std::array<FactoryTable, 12> kFactoryTables{{
    {"basic", 4, Sines, formula::basic},
    {"bells", 9, ScatteredSines, formula::bells},
    {"drawbars", 9, ScatteredSines, formula::drawbars},
    {"fm", 33, Samples, formula::fm},
    {"folds", 33, Samples, formula::folds},
    {"glass", 17, ScatteredSines, formula::glass},
    {"growl", 33, Samples, formula::growl},
    {"harmonics", 17, Sines, formula::harmonics},
    {"pulses", 33, Cosines, formula::pulses},
    {"resonance", 33, Sines, formula::resonance},
    {"strings", 17, Sines, formula::strings},
    {"vowels", 33, ScatteredSines, formula::vowels},
}};

// A harmonic has one phase in all frames, so that blending two of them cancels nothing.
Spectrum frameOf(const FactoryTable& table, double position) {
  constexpr std::size_t kHarmonics = 406;  // a whole level; they reach 20 kHz from 50 Hz
  if (table.gives == Samples) {
    std::vector<double> cycle(1024);
    const auto length = static_cast<double>(cycle.size());
    for (std::size_t at = 0; at < cycle.size(); ++at) {
      cycle[at] = table.formula(position, static_cast<double>(at) / length);
    }
    Spectrum frame{.harmonics = spectraOfFrames(cycle, cycle.size()).front().harmonics};
    frame.harmonics.resize(kHarmonics);
    return frame;
  }
  Spectrum frame;
  for (std::size_t number = 1; number <= kHarmonics; ++number) {
    const auto n = static_cast<double>(number);
    double turns = table.gives == Cosines ? 0 : -0.25;
    if (table.gives == ScatteredSines) turns += 0.191 * n * (n - 1);  // for a low peak
    frame.harmonics.push_back(table.formula(position, n) *
                              std::polar(1.0, 2 * std::numbers::pi * turns));
  }
  return frame;
}

// To the RMS of a saw.
Spectrum levelled(Spectrum frame) {
  double power = 0;
  for (const auto& harmonic : frame.harmonics) power += std::norm(harmonic) / 2;
  for (auto& harmonic : frame.harmonics) harmonic /= std::sqrt(3 * power);
  return frame;
}

}  // namespace

std::span<const std::string> factoryTableNames() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all(kFactoryTables.size());
    std::ranges::transform(kFactoryTables, all.begin(), &FactoryTable::name);
    return all;
  }();
  return names;
}

std::vector<Spectrum> factoryTableFrames(std::string_view name) {
  const auto* const table = std::ranges::find(kFactoryTables, name, &FactoryTable::name);
  if (table == kFactoryTables.end()) return {};
  std::vector<Spectrum> frames(table->frames);
  for (std::size_t n = 0; n < frames.size(); ++n) {
    frames[n] =
        levelled(frameOf(*table, static_cast<double>(n) / static_cast<double>(frames.size() - 1)));
  }
  return frames;
}

}  // namespace descant
