// The formats of the samples in a sound file that is written.
#pragma once

#include <cstddef>
#include <cstdint>

namespace descant {

enum class SampleFormat : std::uint8_t { F32, S24, S16 };

constexpr std::size_t bytesPerSample(SampleFormat format) {
  return format == SampleFormat::F32 ? 4 : format == SampleFormat::S24 ? 3 : 2;
}

}  // namespace descant
