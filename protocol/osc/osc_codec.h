// OSC packets to messages and back.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "protocol/osc/osc_message.h"

namespace descant {

inline constexpr std::size_t kMaxPacketBytes = 65536;
inline constexpr int kMaxBundleDepth = 16;
inline constexpr std::string_view kBundleMark = {"#bundle\0", 8};

using OnDiscard = std::function<void(std::span<const std::uint8_t> message, const char* cause)>;

// A bare message is one immediate bundle. Nested bundles are flattened in order, none is earlier
// than the bundle around it, and neighbours with the same time are joined. Empty bundles are left
// out. Throws BadInput if any part of the packet is malformed. Given `onDiscard`, a message with an
// unknown type tag is passed to it instead, and the rest is kept, as OSC 1.0 asks.
std::vector<OscBundle> decodePacket(std::span<const std::uint8_t> packet,
                                    const OnDiscard& onDiscard = {});

// One message that is not in a bundle. The elements of an array become plain arguments.
OscMessage decodeMessage(std::span<const std::uint8_t> bytes);

// These leave the size limit to the transport. A string ends at its first zero byte.
std::vector<std::uint8_t> encodeMessage(const OscMessage& message);
std::vector<std::uint8_t> encodeBundle(const OscBundle& bundle);

}  // namespace descant
