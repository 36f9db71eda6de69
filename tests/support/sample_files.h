// Sound files for tests of samples.
#pragma once

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/temporary_folder.h"

namespace descant::test {

struct WavShape {
  std::uint32_t rate = 48000;
  std::uint16_t channels = 1;
  std::optional<std::pair<std::uint32_t, std::uint32_t>> loop = {};  // its first and last frame
};

// The bytes of a WAV of floats. The values are interleaved.
inline std::string wavOf(const std::vector<float>& values, const WavShape& shape = {}) {
  const auto bytesOf = [](auto... numbers) {
    std::string bytes;
    (bytes.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
    return bytes;
  };
  const auto chunk = [&](const std::string& name, const std::string& body) {
    return name + bytesOf(static_cast<std::uint32_t>(body.size())) + body;
  };
  const auto frameBytes = static_cast<std::uint16_t>(4 * shape.channels);
  std::string body =
      "WAVE" + chunk("fmt ", bytesOf(std::uint16_t{3}, shape.channels, shape.rate,
                                     shape.rate * frameBytes, frameBytes, std::uint16_t{32}));
  if (shape.loop) {
    body += chunk("smpl", bytesOf(0, 0, 0, 60, 0, 0, 0, 1, 0, 0, 0, shape.loop->first,
                                  shape.loop->second, 0, 0));
  }
  return chunk("RIFF", body + chunk("data", {reinterpret_cast<const char*>(values.data()),
                                             4 * values.size()}));
}

// A mono sine at half of full scale.
inline std::string sineWav(double hertz, double seconds = 1, std::uint32_t rate = 48000) {
  std::vector<float> values(static_cast<std::size_t>(seconds * rate));
  for (std::size_t n = 0; n < values.size(); ++n) {
    values[n] = static_cast<float>(
        0.5 * std::sin(2 * std::numbers::pi * hertz * static_cast<double>(n) / rate));
  }
  return wavOf(values, {rate});
}

// A temporary state directory with one sample in it.
struct SampleState : TemporaryFolder {
  SampleState(const std::string& name, const std::string& wav) {
    save("samples/" + name + ".wav", wav);
  }
};

}  // namespace descant::test
