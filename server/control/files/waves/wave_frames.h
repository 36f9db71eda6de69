// What a wave file holds: one cycle, or a table of several frames. Not for the audio thread.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace descant {

struct WaveFrames {
  std::size_t count() const { return samples.size() / length; }
  std::span<const double> first() const { return std::span(samples).first(length); }

  std::vector<double> samples;
  std::size_t length = 0;  // of a frame
  bool isGuess = false;    // it has several frames, and nothing in the file says so
};

// A name's "@N". 0 is one cycle, and empty leaves it to the file.
using StatedLength = std::optional<std::size_t>;

// These throw BadInput.

// The frame length in a WAV's chunk, if that is one of those that give it.
std::optional<std::size_t> frameLengthInChunk(std::string_view name, std::string_view body);

// `length` is 0 for one cycle. `source` says who gave it, for an error.
WaveFrames cutIntoFrames(std::vector<double> samples, std::size_t length, std::string_view source);

// For a file that says nothing. `isCdAudio` is 16 bits at 44.1 kHz.
WaveFrames guessFrames(std::vector<double> samples, bool isCdAudio);

}  // namespace descant
