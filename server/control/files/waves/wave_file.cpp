#include "control/files/waves/wave_file.h"

#include <sndfile.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>
#include <memory>
#include <numeric>
#include <string>
#include <string_view>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::string_view kWavetableMark = "ANTHEM";
constexpr std::size_t kWavetableCycle = 4095;
constexpr std::size_t kWavCycle = 4096;
constexpr double kLargestWaveSample = 1e6;

std::uint64_t littleEndianValue(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) {
    value = value << 8 | static_cast<std::uint8_t>(bytes[i]);
  }
  return value;
}

void checkWaveSamples(std::span<const double> samples, std::size_t channels = 1) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (!std::isfinite(samples[i])) throw BadInput("sample {} is not finite", i / channels + 1);
    if (std::abs(samples[i]) > kLargestWaveSample) {
      throw BadInput("sample {} is {:g}, far beyond full scale", i / channels + 1, samples[i]);
    }
  }
}

std::vector<double> decodeWavetable(std::string_view bytes) {
  constexpr std::size_t kShort = kWavetableMark.size() + kWavetableCycle * sizeof(double);
  constexpr std::size_t kWhole = kShort + sizeof(double);
  if (bytes.size() != kWhole && bytes.size() != kShort) {
    throw BadInput("a .wavetable has {} bytes, or {} without its last sample, but this has {}",
                   kWhole, kShort, bytes.size());
  }
  std::vector<double> cycle;
  for (std::size_t at = kWavetableMark.size(); at < bytes.size(); at += sizeof(double)) {
    cycle.push_back(std::bit_cast<double>(littleEndianValue(bytes.substr(at, sizeof(double)))));
  }
  checkWaveSamples(cycle);
  cycle.resize(kWavetableCycle);
  return cycle;
}

// libsndfile reads what there is of a file that was cut off, but part of a cycle is another wave.
void checkWavIsWhole(std::string_view bytes) {
  constexpr std::uint64_t kUnknownLength = 0x7FFF0000;  // and above: written to a pipe
  if (!bytes.starts_with("RIFF")) return;
  for (std::uint64_t at = 12; at + 8 <= bytes.size();) {
    const std::uint64_t length = littleEndianValue(bytes.substr(at + 4, 4));
    const std::uint64_t present = bytes.size() - at - 8;
    if (bytes.substr(at, 4) == "data" && length > present && length < kUnknownLength) {
      throw BadInput("the WAV is cut off after {} of its {} bytes of samples", present, length);
    }
    at += 8 + length + length % 2;
  }
}

// Bytes in memory, as a file for libsndfile.
struct WavBytes {
  std::string_view bytes;
  sf_count_t position = 0;

  static WavBytes& of(void* self) { return *static_cast<WavBytes*>(self); }
  static sf_count_t length(void* self) { return static_cast<sf_count_t>(of(self).bytes.size()); }
  static sf_count_t tell(void* self) { return of(self).position; }

  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    const sf_count_t origin = whence == SEEK_SET   ? 0
                              : whence == SEEK_CUR ? tell(self)
                                                   : length(self);
    return of(self).position = origin + std::clamp(offset, -origin, length(self) - origin);
  }

  static sf_count_t read(void* to, sf_count_t count, void* self) {
    const auto copied =
        static_cast<sf_count_t>(of(self).bytes.copy(static_cast<char*>(to), count, tell(self)));
    of(self).position += copied;
    return copied;
  }
};

std::vector<double> decodeWav(std::string_view bytes) {
  checkWavIsWhole(bytes);
  WavBytes source{bytes};
  SF_VIRTUAL_IO io{WavBytes::length, WavBytes::seek, WavBytes::read, nullptr, WavBytes::tell};
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(
      sf_open_virtual(&io, SFM_READ, &info, &source), sf_close);
  if (!file) throw BadInput("the WAV is damaged: {}", sf_strerror(nullptr));
  if (info.frames < 2) throw BadInput("a cycle needs 2 samples, but the WAV has {}", info.frames);
  if (info.frames > static_cast<sf_count_t>(kMaxWaveFileBytes) / info.channels) {
    throw BadInput("the WAV unpacks to more than {} samples", kMaxWaveFileBytes);
  }

  const auto channels = static_cast<std::size_t>(info.channels);
  const auto frames = static_cast<std::size_t>(info.frames);
  std::vector<double> samples(frames * channels);
  if (sf_readf_double(file.get(), samples.data(), info.frames) != info.frames) {
    throw BadInput("the WAV is damaged: not all of its {} samples can be read", frames);
  }
  checkWaveSamples(samples, channels);
  for (std::size_t i = 0; i < frames; ++i) {
    const double* frame = &samples[i * channels];
    samples[i] = std::accumulate(frame, frame + channels, 0.0) / info.channels;
  }
  samples.resize(frames);
  return samples;
}

struct WaveFileWriter {
  std::vector<std::uint8_t> bytes;

  WaveFileWriter& text(std::string_view characters) {
    for (const char character : characters) bytes.push_back(character);
    return *this;
  }

  WaveFileWriter& number(std::uint64_t value, std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) bytes.push_back(value >> (8 * i) & 0xFF);
    return *this;
  }
};

std::vector<std::uint8_t> encodeWavetable(std::span<const double> cycle) {
  WaveFileWriter file;
  file.text(kWavetableMark);
  for (std::size_t i = 0; i <= cycle.size(); ++i) {
    file.number(std::bit_cast<std::uint64_t>(cycle[i % cycle.size()]), sizeof(double));
  }
  return file.bytes;
}

// Mono and float, since a band-limited wave overshoots full scale.
std::vector<std::uint8_t> encodeWav(std::span<const double> cycle) {
  constexpr std::size_t kFloatFormat = 3;
  constexpr std::size_t kRate = 48000;
  constexpr std::size_t kHeaderAfterLength = 50;
  const std::size_t length = cycle.size() * sizeof(float);
  WaveFileWriter file;
  file.text("RIFF").number(kHeaderAfterLength + length, 4).text("WAVE");
  file.text("fmt ").number(18, 4).number(kFloatFormat, 2).number(1, 2).number(kRate, 4);
  file.number(kRate * sizeof(float), 4).number(sizeof(float), 2).number(32, 2).number(0, 2);
  file.text("fact").number(4, 4).number(cycle.size(), 4);
  file.text("data").number(length, 4);
  for (const double sample : cycle) {
    file.number(std::bit_cast<std::uint32_t>(static_cast<float>(sample)), sizeof(float));
  }
  return file.bytes;
}

}  // namespace

std::vector<double> readWaveCycle(const std::filesystem::path& path) {
  const std::string bytes = readFile(path, kMaxWaveFileBytes);
  try {
    if (bytes.empty()) throw BadInput("the file is empty");
    if (bytes.starts_with(kWavetableMark)) return decodeWavetable(bytes);
    if (bytes.size() >= 12 && bytes.compare(8, 4, "WAVE") == 0) return decodeWav(bytes);
    throw BadInput("neither a WAV nor a .wavetable, which starts with {}", kWavetableMark);
  } catch (const BadInput& error) {
    throw BadInput("{}: {}", printable(path.string(), 400), error.what());
  }
}

std::size_t waveCycleSize(const std::filesystem::path& byExtension) {
  const std::string extension = lowercase(byExtension.extension().string());
  if (extension == ".wavetable") return kWavetableCycle;
  if (extension == ".wav") return kWavCycle;
  throw BadInput("{}: the name of a wave file ends in .wav or .wavetable",
                 printable(byExtension.string(), 400));
}

std::vector<std::uint8_t> encodeWaveCycle(std::span<const double> cycle,
                                          const std::filesystem::path& byExtension) {
  const std::size_t size = waveCycleSize(byExtension);
  if (cycle.size() != size) throw BadInput("the cycle has {} samples, not {}", cycle.size(), size);
  checkWaveSamples(cycle);
  return size == kWavetableCycle ? encodeWavetable(cycle) : encodeWav(cycle);
}

}  // namespace descant
