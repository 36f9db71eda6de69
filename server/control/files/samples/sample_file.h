// One sound file of a set: what its header says, and its audio. All of this is slow.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "dsp/samples/sample.h"

namespace descant {

// Inode, size and times. It differs once the file has been written, replaced or made readable.
using FileVersion = std::array<std::int64_t, 4>;

// How the fault of a file that cannot be played begins.
inline constexpr std::string_view kLeftOut = "left out, as ";

struct SampleFile {
  std::filesystem::path path;
  FileVersion version{};
  SampleFormat format;
  std::string fault;  // why it cannot be played, or what is odd about it; mostly empty

  bool isPlayable() const { return format.frames > 0; }
};

struct SampleAudio {
  std::vector<float> values;  // interleaved and finite
  std::string fault;          // what had to be mended
};

// Nothing if it is no plain file.
std::optional<FileVersion> versionOfFile(const std::filesystem::path& path);

// A file is too long if loading it would take more than `maxBytes`.
SampleFile inspectSampleFile(const std::filesystem::path& path, const FileVersion& version,
                             std::size_t maxBytes);

// Exactly as many frames as file.format has. Throws BadInput, with the cause alone.
SampleAudio decodeSampleFile(const SampleFile& file);

}  // namespace descant
