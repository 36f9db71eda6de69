#include "io/files/wav.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <string_view>

namespace descant {

static_assert(std::endian::native == std::endian::little);

namespace {

template <std::size_t Bytes>
void encodeIntegers(std::span<const float> samples, std::uint8_t* out) {
  constexpr float kFullScale = 1 << (8 * Bytes - 1);
  for (const float sample : samples) {
    const std::int64_t whole =
        std::lrint(std::clamp(sample * kFullScale, -kFullScale, kFullScale - 1));
    std::memcpy(out, &whole, Bytes);
    out += Bytes;
  }
}

}  // namespace

std::vector<std::uint8_t> wavHeader(std::uint32_t rate, SampleEncoding format,
                                    std::optional<std::uint64_t> frames, std::size_t channels) {
  constexpr std::uint64_t kUnknownSize = 0xFFFFFFFF;
  const bool isFloat = format == SampleEncoding::F32;
  // More than two channels need WAVE_FORMAT_EXTENSIBLE.
  const bool isExtensible = channels > 2;
  const std::uint64_t formatBytes = isExtensible ? 40 : isFloat ? 18 : 16;
  const std::uint64_t encoding = isFloat ? 3 : 1;
  const std::uint64_t frameBytes = channels * bytesPerSample(format);
  const std::uint64_t dataBytes = frames.value_or(0) * frameBytes;
  const std::uint64_t riffBytes = dataBytes + 56 + formatBytes + (isFloat ? 12 : 0);
  const bool isLarge = riffBytes >= kUnknownSize;

  std::vector<std::uint8_t> header;
  const auto tag = [&](std::string_view text) {
    for (const char letter : text) header.push_back(letter);
  };
  const auto number = [&](std::uint64_t value, int bytes) {
    for (int i = 0; i < bytes; ++i) header.push_back(value >> (8 * i));
  };
  const auto size = [&](std::uint64_t value) {
    number(frames && !isLarge ? value : kUnknownSize, 4);
  };

  tag(isLarge ? "RF64" : "RIFF");
  size(riffBytes);
  tag("WAVE");
  tag(isLarge ? "ds64" : "JUNK");
  number(28, 4);
  for (const auto value : {riffBytes, dataBytes, dataBytes / frameBytes}) {
    number(isLarge ? value : 0, 8);
  }
  number(0, 4);  // no table of further sizes

  tag("fmt ");
  number(formatBytes, 4);
  number(isExtensible ? 0xFFFE : encoding, 2);
  number(channels, 2);
  number(rate, 4);
  number(rate * frameBytes, 4);
  number(frameBytes, 2);
  number(8 * bytesPerSample(format), 2);
  if (formatBytes > 16) number(formatBytes - 18, 2);  // the extension's size
  if (isExtensible) {
    number(8 * bytesPerSample(format), 2);
    number(0, 4);         // the channels are no loudspeaker positions
    number(encoding, 4);  // this and the next two are the subformat's GUID
    number(0x00100000, 4);
    number(0x719B3800AA000080, 8);
  }
  if (isFloat) {
    tag("fact");
    number(4, 4);
    size(dataBytes / frameBytes);
  }
  tag("data");
  size(dataBytes);
  return header;
}

std::span<const std::uint8_t> encodeSamples(std::span<const float> samples, SampleEncoding format,
                                            std::vector<std::uint8_t>& storage) {
  if (format == SampleEncoding::F32) {
    return {reinterpret_cast<const std::uint8_t*>(samples.data()), samples.size_bytes()};
  }
  storage.resize(samples.size() * bytesPerSample(format));
  if (format == SampleEncoding::S24) {
    encodeIntegers<3>(samples, storage.data());
  } else {
    encodeIntegers<2>(samples, storage.data());
  }
  return storage;
}

}  // namespace descant
