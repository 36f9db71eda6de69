// `descantd render` and `descantd wave`. Both throw BadInput, and then leave the output as it was.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "control/offline.h"
#include "io/files/sample_encoding.h"

namespace descant {

struct RenderOptions : OfflineOptions {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;  // "-" is standard output
  std::optional<SampleEncoding> format;
};

// Warnings go to standard error, as does progress where that is a terminal.
void render(const RenderOptions& options);

// One cycle of a built-in wave or a wave file, as .wavetable or WAV by the path's extension.
void exportWave(std::string_view name, const std::filesystem::path& path, const Folders& folders);

}  // namespace descant
