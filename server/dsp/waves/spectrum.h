// One cycle of a wave as its harmonics. Not for the audio thread.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace descant {

inline constexpr std::size_t kMaxHarmonic = 2048;

// At the phase x, in cycles, the wave is dc plus the real part of each harmonics[n - 1] times
// e^(2 pi i n x). A harmonic that is absent is exactly 0.
struct Spectrum {
  double dc = 0;
  std::vector<std::complex<double>> harmonics;
};

enum class Series : std::uint8_t { Saw, Ramp, Square, Triangle };

// Tapers the harmonics against Gibbs overshoot.
enum class Window : std::uint8_t { None, Lanczos, Cosine };

// amplitude * sin(2 pi (number * x + phase))
struct Partial {
  std::size_t number = 1;
  double amplitude = 1;
  double phase = 0;  // cycles
};

// The first `count` non-zero partials, or for 0 all that fit. The ideal shape spans -1..1.
Spectrum spectrumOfSeries(Series series, std::size_t count = 0);

// Partials of one number add up. Throws BadInput for a number outside 1..kMaxHarmonic, and for an
// amplitude or a phase that is not finite or is absurdly large.
Spectrum spectrumOfPartials(std::span<const Partial> partials);

// `cycle` is one period of any length, without a repeat of its first sample.
Spectrum spectrumOfCycle(std::span<const double> cycle);

// The harmonics up to `limit`, windowed by the highest of them that is present.
Spectrum bandLimited(const Spectrum& spectrum, std::size_t limit, Window window);

// One period in `size` samples from phase 0, with the harmonics under size / 2.
std::vector<double> cycleOf(const Spectrum& spectrum, std::size_t size);

}  // namespace descant
