#include "dsp/waves/builtin_waves.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "dsp/waves/spectrum.h"
#include "dsp/waves/wavetable_builder.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

using Shape = std::function<double(double)>;  // of the phase, 0..1

struct Builtin {
  std::string name;
  WaveKind kind = WaveKind::Table;
  std::function<Spectrum()> spectrum = {};  // of its table, if it has one
  Shape shape = {};                         // its cycle, where that is not the spectrum's
};

double polySineAt(double x) {
  using std::numbers::pi;
  const double u = 1 - std::abs(std::fmod(4 * x, 2) - 1);
  const double quadrant = (((pi - 3) * u + 4 - 1.5 * pi) * u * u + pi / 2) * u;
  return x < 0.5 ? quadrant : -quadrant;
}

double smoothSquareAt(double x) {
  if (x < 0.25) return std::pow(x - 1, 50) - 1;
  if (x < 0.5) return std::pow(x + 0.5, 50) - 1;
  return 1 - std::pow(x < 0.75 ? x - 1.5 : x, 50);
}

double smoothSawAt(double x) {
  if (x < 0.9) return 1 - 20 * x / 9;
  return x < 0.95 ? 400 * (x - 0.9) * (x - 0.9) - 1 : 1 - 400 * (x - 1) * (x - 1);
}

double exactTriangleAt(double x) { return x < 0.75 ? 1 - std::abs(4 * x - 1) : 4 * x - 4; }

std::vector<double> sampleShape(const Shape& shape, std::size_t size) {
  std::vector<double> cycle(size);
  for (std::size_t i = 0; i < size; ++i) {
    cycle[i] = shape(static_cast<double>(i) / static_cast<double>(size));
  }
  return cycle;
}

// 8x^2 - 1 for x in -0.5..0.5.
Spectrum parabolaSpectrum() {
  Spectrum spectrum{.dc = -1.0 / 3};
  for (std::size_t n = 1; n <= kMaxHarmonic; ++n) {
    const double angle = std::numbers::pi * static_cast<double>(n);
    spectrum.harmonics.emplace_back((n % 2 == 0 ? 8 : -8) / (angle * angle));
  }
  return spectrum;
}

// From any function of the phase, with values in -1..1. A jump in it leaves the highest harmonics a
// little off in level, but nothing inharmonic.
Builtin shapedBuiltin(std::string name, const Shape& shape) {
  const auto spectrum = [=] { return spectrumOfCycle(sampleShape(shape, 6 * kMaxHarmonic)); };
  return {.name = std::move(name), .spectrum = spectrum, .shape = shape};
}

// A rounded sine is a pile of rectangles, one for each step, so its harmonics are known exactly.
Builtin roundedSineBuiltin(int bits) {
  using std::numbers::pi;
  const int steps = 1 << (bits - 1);
  const auto spectrum = [=] {
    Spectrum sum{.harmonics = std::vector<std::complex<double>>(kMaxHarmonic - 1)};
    for (int step = 0; step < steps; ++step) {
      std::complex<double> edge = std::polar(1.0, std::asin((step + 0.5) / steps));
      const std::complex<double> twoHarmonicsOn = edge * edge;
      for (std::size_t n = 1; n < kMaxHarmonic; n += 2, edge *= twoHarmonicsOn) {
        const double amplitude = 4 * edge.real() / (pi * static_cast<double>(n) * steps);
        sum.harmonics[n - 1] += std::complex<double>(0, -amplitude);
      }
    }
    return sum;
  };
  return {.name = "sine_" + std::to_string(bits), .spectrum = spectrum, .shape = [=](double x) {
            return std::round(std::sin(2 * pi * x) * steps) / steps;
          }};
}

std::vector<Builtin> listBuiltins() {
  const auto series = [](Series shape, std::size_t count = 0) {
    return [=] { return spectrumOfSeries(shape, count); };
  };
  std::vector<Builtin> all{
      {"sine", WaveKind::Sine,
       [] {
         return Spectrum{.harmonics = {{0, -1}}};
       }},
      shapedBuiltin("poly_sine", polySineAt),
      roundedSineBuiltin(3),
      roundedSineBuiltin(4),
      roundedSineBuiltin(8),
  };
  for (const auto& [name, shape] : {std::pair<std::string, Series>{"saw", Series::Saw},
                                    {"ramp", Series::Ramp},
                                    {"square", Series::Square},
                                    {"triangle", Series::Triangle}}) {
    all.push_back({name, WaveKind::Table, series(shape)});
    for (std::size_t count = 2; count <= 64; count *= 2) {
      all.push_back({name + "_" + std::to_string(count), WaveKind::Table, series(shape, count)});
    }
  }
  all.insert(
      all.end(),
      {
          {"pulse", WaveKind::Pulse, series(Series::Saw)},
          {"slope", WaveKind::Slope, parabolaSpectrum},
          shapedBuiltin("smooth_saw", smoothSawAt),
          shapedBuiltin("smooth_ramp", [](double x) { return -smoothSawAt(x); }),
          shapedBuiltin("smooth_square", smoothSquareAt),
          {"exact_saw", WaveKind::ExactSaw, {}, [](double x) { return 1 - 2 * x; }},
          {"exact_ramp", WaveKind::ExactRamp, {}, [](double x) { return 2 * x - 1; }},
          {"exact_square", WaveKind::ExactSquare, {}, [](double x) { return x < 0.5 ? 1 : -1; }},
          {"exact_triangle", WaveKind::ExactTriangle, {}, exactTriangleAt},
          {"noise", WaveKind::Noise},
          {"sequence", WaveKind::Sequence},
          {"random", WaveKind::Random},
          {"steps", WaveKind::Steps},
      });
  return all;
}

const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> all = listBuiltins();
  return all;
}

const Builtin* findBuiltin(std::string_view name) {
  const auto found = std::ranges::find(builtins(), name, &Builtin::name);
  return found == builtins().end() ? nullptr : &*found;
}

// A narrow width cancels most of the fundamental but not the images, so these tables need a margin:
// enough for a pulse of 1%, and for a slope of any width.
double cleanDbOf(WaveKind kind) {
  if (kind == WaveKind::Pulse) return kCleanDb + 20;
  return kind == WaveKind::Slope ? kCleanDb + 44 : kCleanDb;
}

// At the width 0.5, pulse and slope subtract their table from itself half a cycle on, which doubles
// the odd harmonics and cancels the rest. Slope then halves the result.
Spectrum atHalfWidth(Spectrum spectrum, double gain) {
  spectrum.dc = 0;
  for (std::size_t n = 1; n <= spectrum.harmonics.size(); ++n) {
    spectrum.harmonics[n - 1] *= n % 2 == 1 ? 2 * gain : 0;
  }
  return spectrum;
}

}  // namespace

std::span<const std::string> builtinWaveNames() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const Builtin& builtin : builtins()) all.push_back(builtin.name);
    return all;
  }();
  return names;
}

std::optional<Wave> makeBuiltinWave(std::string_view name) {
  const Builtin* builtin = findBuiltin(name);
  if (!builtin) return std::nullopt;
  if (!builtin->spectrum) return Wave{.kind = builtin->kind};
  return Wave{builtin->kind,
              buildWavetable(builtin->spectrum(), Window::None, cleanDbOf(builtin->kind))};
}

std::vector<double> builtinCycle(std::string_view name, std::size_t size) {
  const Builtin* builtin = findBuiltin(name);
  if (!builtin) throw BadInput("there is no built-in wave '{}'", name);
  if (builtin->shape) return sampleShape(builtin->shape, size);
  if (!builtin->spectrum) throw BadInput("the wave '{}' has no fixed cycle", name);
  const Spectrum spectrum = builtin->spectrum();
  if (builtin->kind == WaveKind::Pulse) return cycleOf(atHalfWidth(spectrum, 1), size);
  if (builtin->kind == WaveKind::Slope) return cycleOf(atHalfWidth(spectrum, 0.5), size);
  return cycleOf(spectrum, size);
}

}  // namespace descant
