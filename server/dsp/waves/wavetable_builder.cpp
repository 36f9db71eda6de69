#include "dsp/waves/wavetable_builder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <kissfft.hh>
#include <map>
#include <numbers>

namespace descant {
namespace {

constexpr std::size_t kSmallestLevel = 32;
constexpr std::size_t kLargestLevel = 32768;

// A cubic B-spline through `size` points gives harmonic n an image at size - n, weaker by
// (n / (size - n))^4. This is the least power of two that keeps every image under the limit.
std::size_t sizeForImages(const Spectrum& spectrum, double limit) {
  double strongest = 0;
  for (const auto& harmonic : spectrum.harmonics) {
    strongest = std::max(strongest, std::norm(harmonic));
  }
  std::size_t size = kSmallestLevel;
  for (std::size_t n = 1; n <= spectrum.harmonics.size(); ++n) {
    const auto isTooSmall = [&] {
      if (size < 4 * n) return true;
      const double ratio = static_cast<double>(n) / static_cast<double>(size - n);
      const double image = ratio * ratio * ratio * ratio / limit;
      return std::norm(spectrum.harmonics[n - 1]) * image * image > strongest;
    };
    while (size < kLargestLevel && isTooSmall()) size *= 2;
  }
  return size;
}

class LevelWriter {
 public:
  // Appends the size + 4 floats of a level.
  void append(const Spectrum& spectrum, std::size_t size, std::vector<float>& samples) {
    // A transform of half the size, whose output has the even points as its real parts and the odd
    // ones as its imaginary parts.
    const std::size_t half = size / 2;
    std::vector<std::complex<double>> bins(half);
    bins[0] = {spectrum.dc, spectrum.dc};
    for (std::size_t n = 1; n <= spectrum.harmonics.size(); ++n) {
      const double frequency = static_cast<double>(n) / static_cast<double>(size);
      const double sign = n % 2 == 0 ? 1 : -1;  // a level starts at the phase -0.5
      const auto even = spectrum.harmonics[n - 1] * (sign / (2 * splineGain(frequency)));
      const auto odd = even * std::polar(1.0, 2 * std::numbers::pi * frequency);
      constexpr std::complex<double> kI(0, 1);
      bins[n] += even + kI * odd;
      bins[half - n] += std::conj(even) + kI * std::conj(odd);
    }
    std::vector<std::complex<double>> pairs(half);
    transforms_.try_emplace(half, half, true).first->second.transform(bins.data(), pairs.data());

    for (std::size_t i = 0; i < size + 4; ++i) {
      const std::size_t point = (i + size - 1) & (size - 1);
      const auto& pair = pairs[point / 2];
      samples.push_back(static_cast<float>((point % 2 == 0 ? pair.real() : pair.imag()) / 6));
    }
  }

 private:
  std::map<std::size_t, kissfft<double>> transforms_;
};

}  // namespace

std::size_t harmonicsOfLevel(int level) {
  if (level == 0) return 0;
  return static_cast<std::size_t>(std::exp2((level - 1.0) / Wavetable::kLevelsPerOctave));
}

double splineGain(double frequency) {
  const double angle = std::numbers::pi * frequency;
  const double sinc = std::sin(angle) / angle;
  return sinc * sinc * sinc * sinc;
}

Wavetable buildWavetable(const Spectrum& spectrum, Window window, double cleanDb) {
  Wavetable table;
  LevelWriter writer;
  std::size_t highestBefore = 0;
  for (int level = 0; level < Wavetable::kLevels; ++level) {
    const Spectrum limited = bandLimited(spectrum, harmonicsOfLevel(level), window);
    if (level > 0 && limited.harmonics.size() == highestBefore) {
      table.places[level] = table.places[level - 1];
      continue;
    }
    highestBefore = limited.harmonics.size();
    const std::size_t size = sizeForImages(limited, std::pow(10, -cleanDb / 20));
    table.places[level] = std::bit_cast<std::int32_t>(static_cast<float>(size)) |
                          static_cast<std::int32_t>(table.samples.size());
    writer.append(limited, size, table.samples);
  }
  table.samples.shrink_to_fit();
  return table;
}

double readWavetable(const Wavetable& table, int level, double phase) {
  const double position = (phase - std::round(phase) + 0.5) * table.size(level);
  const double t = position - std::floor(position);
  const double u = 1 - t;
  const float* c = &table.samples[table.offset(level) + static_cast<std::size_t>(position)];
  return c[0] * u * u * u + c[1] * (4 - 3 * t * t * (1 + u)) + c[2] * (4 - 3 * u * u * (1 + t)) +
         c[3] * t * t * t;
}

std::vector<double> cycleOf(const Wavetable& table, std::size_t size) {
  constexpr int kFullest = Wavetable::kLevels - 1;
  const auto points = static_cast<std::size_t>(table.size(kFullest));
  // Read between the points as well, so that the spline's images can be told apart and left out.
  std::vector<double> cycle(4 * points);
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const double phase = static_cast<double>(i) / static_cast<double>(cycle.size());
    cycle[i] = readWavetable(table, kFullest, phase);
  }
  return cycleOf(bandLimited(spectrumOfCycle(cycle), points / 2, Window::None), size);
}

}  // namespace descant
