// OSC packets in a byte stream.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace descant {

enum class Framing : std::uint8_t { LengthPrefix, Slip };

// Tells the framing from a stream's first byte. Nothing if it is not OSC, as in an HTTP request.
std::optional<Framing> detectFraming(std::uint8_t firstByte);

// SLIP gets an END at both ends.
std::vector<std::uint8_t> encodeFrame(Framing framing, std::span<const std::uint8_t> packet);

class FrameDecoder {
 public:
  explicit FrameDecoder(Framing framing) : framing_(framing) {}

  // Consumes `input` up to the end of the next packet and returns that, valid until the next call;
  // or consumes all of it and returns nothing. Empty frames are skipped. Throws BadInput for a bad
  // escape or a packet over kMaxPacketBytes, after which the stream is of no use.
  std::optional<std::span<const std::uint8_t>> next(std::span<const std::uint8_t>& input);

  // Whether part of a frame has arrived, for telling a stalled peer from an idle one.
  bool isMidFrame() const {
    return !isComplete_ && (!packet_.empty() || prefixBytes_ > 0 || isEscaped_);
  }

 private:
  bool takePrefixed(std::span<const std::uint8_t>& input);
  bool takeSlip(std::span<const std::uint8_t>& input);

  Framing framing_;
  std::vector<std::uint8_t> packet_;
  bool isComplete_ = false;
  std::uint32_t length_ = 0;
  int prefixBytes_ = 0;
  bool isEscaped_ = false;
};

}  // namespace descant
