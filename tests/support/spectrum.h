// Measures sound. Amplitudes are linear, and a full-scale sine has 1; frequencies are in hertz.
//
// The window is a 7-term Blackman-Harris, with side lobes at -180 dB. Partials are told apart when
// they are 7 / seconds hertz apart, and as far from 0 and the Nyquist frequency.
//
// Inner loops use plain pointers, because tests are built without optimisation.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <cstddef>
#include <map>
#include <numbers>
#include <span>
#include <stdexcept>
#include <vector>

namespace descant::measure {

using Signal = std::span<const float>;

inline constexpr double kTwoPi = 2 * std::numbers::pi;
inline constexpr double kLobeBins = 7;  // half the width of the window's main lobe

inline double decibels(double amplitude) { return 20 * std::log10(std::max(amplitude, 1e-30)); }
inline double hertzOfNote(double note) { return 440 * std::exp2((note - 69) / 12); }
inline double cents(double hertz, double reference) { return 1200 * std::log2(hertz / reference); }

// The part between two times, in seconds. Throws if the signal is too short.
inline Signal between(Signal signal, double from, double to, double rate) {
  const auto first = static_cast<std::size_t>(std::llround(from * rate));
  const auto end = static_cast<std::size_t>(std::llround(to * rate));
  if (first > end || end > signal.size()) throw std::out_of_range("the signal is too short");
  return signal.subspan(first, end - first);
}

// Infinite if any sample is not finite.
inline double peak(Signal signal) {
  double largest = 0;
  for (const double sample : signal) {
    if (!std::isfinite(sample)) return HUGE_VAL;
    largest = std::max(largest, std::abs(sample));
  }
  return largest;
}

inline double rms(Signal signal) {
  double sum = 0;
  for (const double sample : signal) sum += sample * sample;
  return std::sqrt(sum / static_cast<double>(signal.size()));
}

// Infinite if the lengths differ.
inline double largestDifference(Signal a, Signal b) {
  if (a.size() != b.size()) return HUGE_VAL;
  std::vector<float> difference(a.size());
  std::ranges::transform(a, b, difference.begin(), std::minus());
  return peak(difference);
}

// Scaled so that a sine shows its amplitude.
inline const std::vector<double>& window(std::size_t size) {
  constexpr double kTerms[] = {0.27105140069342,  -0.43329793923448, 0.21812299954311,
                               -0.06592544638803, 0.01081174209837,  -0.00077658482522,
                               0.00001388721735};
  thread_local std::map<std::size_t, std::vector<double>> made;
  std::vector<double>& weights = made[size];
  const auto length = static_cast<double>(size);
  for (std::size_t i = weights.size(); i < size; ++i) {
    double sum = 0;
    double angle = 0;
    for (const double term : kTerms) {
      sum += term * std::cos(angle);
      angle += kTwoPi * static_cast<double>(i) / length;
    }
    weights.push_back(2 * sum / (kTerms[0] * length));
  }
  return weights;
}

// The partial at `hertz`, as the amplitude and phase of a cosine that starts with the signal.
inline std::complex<double> partialAt(Signal signal, double hertz, double rate) {
  const double* weights = window(signal.size()).data();
  const float* samples = signal.data();
  const double stepCosine = std::cos(kTwoPi * hertz / rate);
  const double stepSine = std::sin(kTwoPi * hertz / rate);
  double real = 0;
  double imaginary = 0;
  for (std::size_t i = signal.size(); i-- > 0;) {
    const double turned = real * stepCosine + imaginary * stepSine;
    imaginary = imaginary * stepCosine - real * stepSine;
    real = turned + weights[i] * samples[i];
  }
  return {real, imaginary};
}

inline double amplitudeAt(Signal signal, double hertz, double rate) {
  return std::abs(partialAt(signal, hertz, rate));
}

// In place; the size is a power of two.
inline void fourierTransform(double* real, double* imaginary, std::size_t size) {
  for (std::size_t half = size / 2; half > 0; half /= 2) {
    for (std::size_t k = 0; k < half; ++k) {
      const double angle = -std::numbers::pi * static_cast<double>(k) / static_cast<double>(half);
      const double cosine = std::cos(angle);
      const double sine = std::sin(angle);
      for (std::size_t a = k, b = k + half; a < size; a += 2 * half, b += 2 * half) {
        const double x = real[a] - real[b];
        const double y = imaginary[a] - imaginary[b];
        real[a] += real[b];
        imaginary[a] += imaginary[b];
        real[b] = x * cosine - y * sine;
        imaginary[b] = x * sine + y * cosine;
      }
    }
  }
  for (std::size_t i = 1, reversed = 0; i < size; ++i) {
    std::size_t bit = size / 2;
    for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
    reversed ^= bit;
    if (i >= reversed) continue;
    std::swap(real[i], real[reversed]);
    std::swap(imaginary[i], imaginary[reversed]);
  }
}

struct Peak {
  double hertz = 0;
  double amplitude = 0;
};

// Amplitudes from 0 to the Nyquist frequency. A partial between bins reads up to 0.5 dB low.
struct Bins {
  std::vector<double> amplitudes;
  double hertzPerBin = 0;
  double lobeHertz = 0;  // how far a partial spreads to either side

  template <class Wanted>
  Peak strongestWhere(Wanted isWanted) const {
    Peak strongest;
    for (std::size_t bin = 0; bin < amplitudes.size(); ++bin) {
      const double hertz = static_cast<double>(bin) * hertzPerBin;
      if (std::isnan(amplitudes[bin])) return {hertz, HUGE_VAL};
      if (amplitudes[bin] > strongest.amplitude && isWanted(hertz)) {
        strongest = {hertz, amplitudes[bin]};
      }
    }
    return strongest;
  }

  Peak strongest(double from, double to) const {
    return strongestWhere([=](double hertz) { return hertz >= from && hertz <= to; });
  }

  // The strongest component that is no multiple of `fundamental`.
  Peak worstInharmonic(double fundamental, double from = 20, double to = 20000) const {
    if (fundamental < 3 * lobeHertz) throw std::out_of_range("too short to see between harmonics");
    return strongestWhere([&](double hertz) {
      return hertz >= from && hertz <= to &&
             std::abs(std::remainder(hertz, fundamental)) > lobeHertz;
    });
  }
};

inline Bins spectrum(Signal signal, double rate) {
  const std::size_t size = std::bit_ceil(signal.size());
  std::vector<double> real(size);
  std::vector<double> imaginary(size);
  std::ranges::transform(signal, window(signal.size()), real.begin(), std::multiplies());
  fourierTransform(real.data(), imaginary.data(), size);
  real.resize(size / 2 + 1);
  for (std::size_t k = 0; k < real.size(); ++k) real[k] = std::hypot(real[k], imaginary[k]);
  return {.amplitudes = std::move(real),
          .hertzPerBin = rate / static_cast<double>(size),
          .lobeHertz = kLobeBins * rate / static_cast<double>(signal.size())};
}

// In decibels against the fundamental, from 20 Hz to 20 kHz. Needs 21 cycles or more.
inline double worstInharmonicDb(Signal signal, double fundamental, double rate) {
  return decibels(spectrum(signal, rate).worstInharmonic(fundamental).amplitude /
                  amplitudeAt(signal, fundamental, rate));
}

// Of the strongest partial in a range, from how its phase moves. Far finer than a bin.
inline double frequency(Signal signal, double rate, double from = 10, double to = HUGE_VAL) {
  const double coarse = spectrum(signal, rate).strongest(from, to).hertz;
  const std::size_t hop = signal.size() / 8;
  const std::size_t size = signal.size() - hop;
  const double turn = std::arg(partialAt(signal.last(size), coarse, rate) /
                               partialAt(signal.first(size), coarse, rate));
  const double seconds = static_cast<double>(hop) / rate;
  return coarse + std::remainder(turn / kTwoPi - coarse * seconds, 1) / seconds;
}

// The peak of the fourth difference, scaled so that a jump of size h reads h. A corner reads 2/3
// of its change of slope, and a sine only (2 pi hertz / rate)^4 / 3: 1e-6 for 300 Hz at 48 kHz.
// So use it on low, pure tones.
inline double click(Signal signal) {
  std::vector<float> differences;
  const float* x = signal.data();
  for (std::size_t i = 4; i < signal.size(); ++i, ++x) {
    differences.push_back(
        static_cast<float>((x[0] - 4.0 * x[1] + 6.0 * x[2] - 4.0 * x[3] + x[4]) / 3));
  }
  return peak(differences);
}

// The mean power of noise between two frequencies, on a scale that only suits comparisons.
inline double noiseDensity(Signal signal, double from, double to, double rate) {
  const std::size_t size = std::bit_ceil(static_cast<std::size_t>(16 * rate / from));
  double sum = 0;
  double count = 0;
  for (std::size_t start = 0; start + size <= signal.size(); start += size / 4) {
    const Bins bins = spectrum(signal.subspan(start, size), rate);
    for (auto bin = std::lround(from / bins.hertzPerBin); bin < std::lround(to / bins.hertzPerBin);
         ++bin) {
      sum += bins.amplitudes.at(bin) * bins.amplitudes.at(bin);
      ++count;
    }
  }
  return sum / count * static_cast<double>(size);
}

// RT60 in seconds, from the -5 and -35 dB points of Schroeder's backward integral. The tail must
// go on until it is about 50 dB down.
inline double reverbTime(Signal tail, double rate) {
  const double total = std::pow(rms(tail), 2) * static_cast<double>(tail.size());
  double left = total;
  double frames = 0;
  for (const double sample : tail) {
    left -= sample * sample;
    if (left < total * 0.31623 && left > total * 0.00031623) ++frames;
  }
  return 2 * frames / rate;
}

}  // namespace descant::measure
