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
#include "protocol/byte_reader.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::string_view kWavetableMark = "ANTHEM";
constexpr std::size_t kWavetableCycle = 4095;
constexpr std::size_t kWavCycle = 4096;
constexpr double kLargestWaveSample = 1e6;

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

WaveFrames decodeSurgeTable(std::string_view bytes, StatedLength stated) {
  constexpr std::size_t kHeader = 12;
  constexpr unsigned kIsInt16 = 4, kHasFullRange = 8;
  if (bytes.size() < kHeader) throw BadInput("the header of the .wt is cut off");
  const std::uint64_t length = littleEndianValue(bytes.substr(4, 4));
  const std::uint64_t count = littleEndianValue(bytes.substr(8, 2));
  const std::uint64_t flags = littleEndianValue(bytes.substr(10, 2));
  const std::size_t width = (flags & kIsInt16) != 0 ? 2 : 4;
  if (length < 2 || count == 0 || length * count * width > bytes.size() - kHeader) {
    throw BadInput(
        "the header of the .wt gives {} frames of {} samples, and the file has {} samples", count,
        length, (bytes.size() - kHeader) / width);
  }
  const double fullScale = (flags & kHasFullRange) != 0 ? 32768 : 16384;
  std::vector<double> samples(length * count);
  for (std::size_t n = 0; n < samples.size(); ++n) {
    const auto bits =
        static_cast<std::uint32_t>(littleEndianValue(bytes.substr(kHeader + n * width, width)));
    samples[n] =
        width == 2 ? static_cast<std::int16_t>(bits) / fullScale : std::bit_cast<float>(bits);
  }
  checkWaveSamples(samples);
  return cutIntoFrames(std::move(samples), stated.value_or(length),
                       stated ? "the name" : "its header");
}

// Returns the frame length that a chunk gives, if `wantsLength`. It also checks that the file is
// whole: libsndfile reads what there is of one that was cut off, but part of a cycle is another
// wave.
std::optional<std::size_t> walkWavChunks(std::string_view bytes, bool wantsLength) {
  std::optional<std::size_t> frameLength;
  constexpr std::uint64_t kUnknownLength = 0x7FFF0000;  // and above: written to a pipe
  if (!bytes.starts_with("RIFF")) return frameLength;
  for (std::uint64_t at = 12; at + 8 <= bytes.size();) {
    const std::uint64_t length = littleEndianValue(bytes.substr(at + 4, 4));
    const std::uint64_t present = bytes.size() - at - 8;
    if (bytes.substr(at, 4) == "data" && length > present && length < kUnknownLength) {
      throw BadInput("the WAV is cut off after {} of its {} bytes of samples", present, length);
    }
    if (wantsLength && !frameLength)
      frameLength = frameLengthInChunk(bytes.substr(at, 4), bytes.substr(at + 8, length));
    at += 8 + length + length % 2;
  }
  return frameLength;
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

WaveFrames decodeWav(std::string_view bytes, StatedLength stated) {
  const std::optional<std::size_t> marked = walkWavChunks(bytes, !stated);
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
  if (stated) return cutIntoFrames(std::move(samples), *stated, "the name");
  if (marked) return cutIntoFrames(std::move(samples), *marked, "its header");
  const bool isCdAudio =
      info.samplerate == 44100 && (info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_16;
  return guessFrames(std::move(samples), isCdAudio);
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

WaveFrames readWaveFrames(const std::filesystem::path& path, StatedLength stated) {
  const std::string bytes = readFile(path, kMaxWaveFileBytes);
  try {
    if (bytes.empty()) throw BadInput("the file is empty");
    if (bytes.starts_with(kWavetableMark))
      return cutIntoFrames(decodeWavetable(bytes), stated.value_or(0), "the name");
    if (bytes.starts_with("vawt")) return decodeSurgeTable(bytes, stated);
    if (bytes.size() >= 12 && bytes.compare(8, 4, "WAVE") == 0) return decodeWav(bytes, stated);
    throw BadInput(
        "neither a WAV nor a .wavetable, which starts with {}, nor a .wt, which starts with vawt",
        kWavetableMark);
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
