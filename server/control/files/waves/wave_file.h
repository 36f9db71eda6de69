// Single cycles as files: .wavetable and WAV. Not for the audio thread.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

namespace descant {

inline constexpr std::size_t kMaxWaveFileBytes = std::size_t{16} << 20;

// One period, without a repeat of its first sample; the channels of a WAV are averaged. The kind
// is told from the content. Throws BadInput ("path: cause").
std::vector<double> readWaveCycle(const std::filesystem::path& path);

// The samples in a cycle of the format that the extension names. Throws BadInput for any other.
std::size_t waveCycleSize(const std::filesystem::path& byExtension);

// A whole file, from a cycle of waveCycleSize() samples. Throws BadInput.
std::vector<std::uint8_t> encodeWaveCycle(std::span<const double> cycle,
                                          const std::filesystem::path& byExtension);

}  // namespace descant
