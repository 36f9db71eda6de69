// The bytes of a WAV file. libsndfile cannot send one down a pipe, and leaves one that is
// cut off by a full disk with a header that does not match it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/files/sample_encoding.h"

namespace descant {

// Its length depends on the format and the channels alone, so it can be rewritten in place, as RF64
// once the file passes 4 GiB. Without `frames` it says that the samples run to the end of the
// stream.
std::vector<std::uint8_t> wavHeader(std::uint32_t rate, SampleEncoding format,
                                    std::optional<std::uint64_t> frames, std::size_t channels = 2);

// Little-endian; whole numbers are rounded and clipped. The result is in `samples` or `storage`.
std::span<const std::uint8_t> encodeSamples(std::span<const float> samples, SampleEncoding format,
                                            std::vector<std::uint8_t>& storage);

}  // namespace descant
