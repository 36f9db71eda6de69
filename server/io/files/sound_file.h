// Writes WAV (RF64 past 4 GiB) or FLAC by extension, or raw little-endian samples to
// standard output for "-". The same sound always gives the same bytes. Until finish() has
// succeeded, an existing file is as it was. Every failure is a BadInput that names the file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "io/files/output_file.h"
#include "io/files/sample_encoding.h"

namespace descant {

class SoundFileWriter {
 public:
  // Without a format, FLAC has 24 bits and the rest are float.
  SoundFileWriter(const std::filesystem::path& path, double rate, std::size_t channels,
                  std::optional<SampleEncoding> format = {});
  ~SoundFileWriter();

  void write(std::span<const float* const> channels, std::size_t frames);
  void finish();

 private:
  enum class Container : std::uint8_t { Raw, Wav, Flac };
  class FlacEncoder;

  static Container containerOf(const std::filesystem::path& path, std::size_t channels,
                               std::optional<SampleEncoding>);
  void flush();

  Container container_;
  SampleEncoding format_;
  std::uint32_t rate_;
  std::size_t channels_;
  OutputFile file_;
  std::unique_ptr<FlacEncoder> flac_;
  std::vector<float> samples_;  // interleaved
  std::vector<std::uint8_t> bytes_;
  std::size_t buffered_ = 0;  // frames
  std::uint64_t frames_ = 0;
};

}  // namespace descant
