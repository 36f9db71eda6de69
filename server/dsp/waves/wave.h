// Waves as operators and LFOs play them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

namespace descant {

// One cycle, band-limited at a series of levels a third of an octave apart. Level 0 has only the
// constant term; level k has the harmonics up to floor(2^((k - 1) / 3)). A level is a count of
// harmonics and not a frequency, so one table serves every sample rate.
//
// A level holds the coefficients c of a cubic B-spline, each divided by 6, whose images fall fast
// enough to keep tables small. For the phase x in -0.5..0.5, let p = (x + 0.5) * size: the four
// floats from samples[offset + floor(p)] are c[floor(p) - 1] to c[floor(p) + 2]. A level has
// size + 4 floats, so that no read wraps, even at x = 0.5.
//
// A table of several frames has them one after the other, each with the same levels.
struct Wavetable {
  static constexpr int kLevelsPerOctave = 3;
  static constexpr int kLevels = 35;  // the last has 2,048 harmonics

  static constexpr std::int32_t kOffsetBits = 0x3FFFFF;

  float size(int level) const { return std::bit_cast<float>(places[level] & ~kOffsetBits); }
  std::size_t offset(int level) const { return places[level] & kOffsetBits; }

  // Each level's size and offset in one word, for a single gather: the size is a power of two or
  // three times one, so as a float it leaves all but one bit of the mantissa free.
  std::array<std::int32_t, kLevels> places{};
  std::vector<float> samples;
  std::size_t frames = 1;
  std::size_t frameSize = 0;  // floats, if there are several
};

enum class WaveKind : std::uint8_t {
  Sine,
  Table,
  Pulse,  // its table is the saw
  Slope,  // its table is the parabola
  ExactSaw,
  ExactRamp,
  ExactSquare,
  ExactTriangle,
  Noise,
  Sequence,  // operators only
  Random,    // LFOs only
  Steps,     // LFOs only
};

// What an operator or an LFO plays. Built off the audio thread, and never changed.
struct Wave {
  WaveKind kind = WaveKind::Sine;
  Wavetable table;
};

using WavePointer = std::shared_ptr<const Wave>;  // null is the sine

inline WaveKind kindOf(const Wave* wave) { return wave == nullptr ? WaveKind::Sine : wave->kind; }

}  // namespace descant
