// The formats of the samples in a sound file that is written.
#pragma once

#include <cstddef>
#include <cstdint>

namespace descant {

enum class SampleEncoding : std::uint8_t { F32, S24, S16 };

constexpr std::size_t bytesPerSample(SampleEncoding format) {
  return format == SampleEncoding::F32 ? 4 : format == SampleEncoding::S24 ? 3 : 2;
}

}  // namespace descant
