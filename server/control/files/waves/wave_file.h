// Waves as files: .wavetable, WAV and Surge's .wt. Not for the audio thread.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "control/files/waves/wave_frames.h"

namespace descant {

inline constexpr std::size_t kMaxWaveFileBytes = std::size_t{16} << 20;

// A frame has no repeat of its first sample; the channels of a WAV are averaged. The kind
// is told from the content. Throws BadInput ("path: cause").
WaveFrames readWaveFrames(const std::filesystem::path& path, StatedLength stated = {});

// The samples in a cycle of the format that the extension names. Throws BadInput for any other.
std::size_t waveCycleSize(const std::filesystem::path& byExtension);

// A whole file, from a cycle of waveCycleSize() samples. Throws BadInput.
std::vector<std::uint8_t> encodeWaveCycle(std::span<const double> cycle,
                                          const std::filesystem::path& byExtension);

}  // namespace descant
