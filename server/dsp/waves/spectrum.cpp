#include "dsp/waves/spectrum.h"

#include <algorithm>
#include <cmath>
#include <kissfft.hh>
#include <numbers>

#include "protocol/bad_input.h"

namespace descant {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

void dropAbsentTop(Spectrum& spectrum) {
  auto& harmonics = spectrum.harmonics;
  while (!harmonics.empty() && harmonics.back() == 0.0) harmonics.pop_back();
}

double sineAmplitude(Series series, std::size_t harmonic) {
  const auto n = static_cast<double>(harmonic);
  if (series == Series::Saw) return 2 / (pi * n);
  if (series == Series::Ramp) return -2 / (pi * n);
  if (harmonic % 2 == 0) return 0;
  if (series == Series::Square) return 4 / (pi * n);
  return (harmonic % 4 == 1 ? 8 : -8) / (pi * pi * n * n);
}

double windowGain(Window window, double harmonic, double highest) {
  if (window == Window::Cosine) return std::pow(std::cos((harmonic - 1) * pi / (2 * highest)), 2);
  const double angle = pi * harmonic / (highest + 1);
  return window == Window::Lanczos ? std::sin(angle) / angle : 1;
}

// Bins 0..kMaxHarmonic of the DFT. An FFT of the whole would take hours for a large prime length,
// so this is Bluestein's chirp transform, block by block: linear time for any length.
std::vector<Complex> lowestBins(std::span<const double> samples) {
  constexpr std::size_t kSize = 4 * kMaxHarmonic;
  constexpr std::size_t kBlock = kSize - kMaxHarmonic;
  const std::uint64_t length = samples.size();
  const auto halfTurns = [=](std::uint64_t count) {
    return std::polar(
        1.0, -pi * static_cast<double>(count % (2 * length)) / static_cast<double>(length));
  };
  const kissfft<double> fft(kSize, false);

  std::vector<Complex> chirp(kBlock);
  std::vector<Complex> in(kSize);
  std::vector<Complex> out(kSize);
  std::vector<Complex> kernel(kSize);
  for (std::size_t k = 0; k < kBlock; ++k) {
    chirp[k] = halfTurns(k * k);
    in[(kSize - k) % kSize] = std::conj(chirp[k]) / double{kSize};
    if (k <= kMaxHarmonic) in[k] = std::conj(chirp[k]) / double{kSize};
  }
  fft.transform(in.data(), kernel.data());

  std::vector<Complex> bins(kMaxHarmonic + 1);
  for (std::uint64_t start = 0; start < length; start += kBlock) {
    std::ranges::fill(in, 0);
    for (std::size_t k = 0; k < kBlock && start + k < length; ++k) {
      in[k] = samples[start + k] * chirp[k];
    }
    fft.transform(in.data(), out.data());
    for (std::size_t k = 0; k < kSize; ++k) in[k] = std::conj(out[k] * kernel[k]);
    fft.transform(in.data(), out.data());  // between conjugates, the inverse transform
    for (std::size_t k = 0; k < bins.size(); ++k) {
      bins[k] += std::conj(out[k]) * halfTurns(k * (k + 2 * start));
    }
  }
  return bins;
}

}  // namespace

Spectrum spectrumOfSeries(Series series, std::size_t count) {
  Spectrum spectrum;
  std::size_t present = 0;
  for (std::size_t n = 1; n <= kMaxHarmonic && (count == 0 || present < count); ++n) {
    const double amplitude = sineAmplitude(series, n);
    spectrum.harmonics.emplace_back(0, -amplitude);
    if (amplitude != 0) ++present;
  }
  dropAbsentTop(spectrum);
  return spectrum;
}

Spectrum spectrumOfPartials(std::span<const Partial> partials) {
  constexpr double kLargest = 1e6;
  Spectrum spectrum;
  for (const auto& [number, amplitude, phase] : partials) {
    if (number < 1 || number > kMaxHarmonic) {
      throw BadInput("partial number {} is outside 1..{}", number, kMaxHarmonic);
    }
    for (const auto& [what, value] : {std::pair{"amplitude", amplitude}, {"phase", phase}}) {
      if (!std::isfinite(value)) throw BadInput("the {} of partial {} is not finite", what, number);
      if (std::abs(value) > kLargest) {
        throw BadInput("the {} of partial {} is beyond {}", what, number, kLargest);
      }
    }
    spectrum.harmonics.resize(std::max(spectrum.harmonics.size(), number));
    spectrum.harmonics[number - 1] += Complex(0, -amplitude) * std::polar(1.0, 2 * pi * phase);
  }
  dropAbsentTop(spectrum);
  return spectrum;
}

Spectrum spectrumOfCycle(std::span<const double> cycle) {
  if (cycle.empty()) return {};
  const std::vector<Complex> bins = lowestBins(cycle);
  const auto length = static_cast<double>(cycle.size());
  double peak = 0;
  for (const double sample : cycle) peak = std::max(peak, std::abs(sample));
  const auto unlessRounding = [=](Complex value) {
    return std::abs(value) > 1e-9 * peak ? value : 0;
  };

  Spectrum spectrum{.dc = unlessRounding(bins[0] / length).real()};
  for (std::size_t n = 1; n <= std::min(kMaxHarmonic, cycle.size() / 2); ++n) {
    const double sides = 2 * n == cycle.size() ? 1 : 2;
    spectrum.harmonics.push_back(unlessRounding(bins[n] * sides / length));
  }
  dropAbsentTop(spectrum);
  return spectrum;
}

Spectrum bandLimited(const Spectrum& spectrum, std::size_t limit, Window window) {
  const auto kept = std::span(spectrum.harmonics).first(std::min(limit, spectrum.harmonics.size()));
  Spectrum limited{.dc = spectrum.dc, .harmonics = {kept.begin(), kept.end()}};
  dropAbsentTop(limited);
  if (window == Window::None) return limited;
  const std::size_t highest = limited.harmonics.size();
  for (std::size_t n = 1; n <= highest; ++n) {
    limited.harmonics[n - 1] *=
        windowGain(window, static_cast<double>(n), static_cast<double>(highest));
  }
  return limited;
}

std::vector<double> cycleOf(const Spectrum& spectrum, std::size_t size) {
  if (size < 2) return std::vector<double>(size, spectrum.dc);
  std::vector<Complex> bins(size);
  bins[0] = spectrum.dc;
  for (std::size_t n = 1; n <= spectrum.harmonics.size() && 2 * n < size; ++n) {
    bins[n] = spectrum.harmonics[n - 1];
  }
  std::vector<Complex> samples(size);
  kissfft<double>(size, true).transform(bins.data(), samples.data());
  std::vector<double> cycle(size);
  std::ranges::transform(samples, cycle.begin(), [](Complex sample) { return sample.real(); });
  return cycle;
}

}  // namespace descant
