#include "protocol/osc/framing.h"

#include <algorithm>

#include "protocol/byte_reader.h"
#include "protocol/osc/osc_codec.h"

namespace descant {
namespace {

// RFC 1055.
constexpr std::uint8_t kSlipEnd = 0xC0;
constexpr std::uint8_t kSlipEscape = 0xDB;
constexpr std::uint8_t kSlipEscapedEnd = 0xDC;
constexpr std::uint8_t kSlipEscapedEscape = 0xDD;

void checkFrameSize(std::size_t bytes) {
  if (bytes > kMaxPacketBytes) throw BadInput("the packet is over the limit of 64 KiB");
}

}  // namespace

std::optional<Framing> detectFraming(std::uint8_t firstByte) {
  if (firstByte == 0) return Framing::LengthPrefix;
  // The END before the first packet is optional.
  if (firstByte == kSlipEnd || firstByte == '/' || firstByte == '#') return Framing::Slip;
  return std::nullopt;
}

std::vector<std::uint8_t> encodeFrame(Framing framing, std::span<const std::uint8_t> packet) {
  std::vector<std::uint8_t> frame;
  frame.reserve(packet.size() + 4);
  if (framing == Framing::LengthPrefix) {
    appendBigEndian(frame, static_cast<std::uint32_t>(packet.size()));
    frame.insert(frame.end(), packet.begin(), packet.end());
    return frame;
  }
  frame.push_back(kSlipEnd);
  for (const std::uint8_t byte : packet) {
    if (byte == kSlipEnd || byte == kSlipEscape) {
      frame.push_back(kSlipEscape);
      frame.push_back(byte == kSlipEnd ? kSlipEscapedEnd : kSlipEscapedEscape);
    } else {
      frame.push_back(byte);
    }
  }
  frame.push_back(kSlipEnd);
  return frame;
}

std::optional<std::span<const std::uint8_t>> FrameDecoder::next(
    std::span<const std::uint8_t>& input) {
  if (isComplete_) packet_.clear();
  isComplete_ = false;
  while (!input.empty()) {
    const bool hasEnded = framing_ == Framing::Slip ? takeSlip(input) : takePrefixed(input);
    isComplete_ = hasEnded && !packet_.empty();
    if (isComplete_) return packet_;
  }
  return std::nullopt;
}

bool FrameDecoder::takePrefixed(std::span<const std::uint8_t>& input) {
  ByteReader reader(input);
  for (; prefixBytes_ < 4 && !reader.isAtEnd(); ++prefixBytes_) {
    length_ = length_ << 8 | reader.number<std::uint8_t>();
  }
  input = reader.rest();
  if (prefixBytes_ < 4) return false;
  checkFrameSize(length_);
  const Bytes part = reader.take(std::min(input.size(), length_ - packet_.size()));
  packet_.insert(packet_.end(), part.begin(), part.end());
  input = reader.rest();
  if (packet_.size() < length_) return false;
  length_ = 0;
  prefixBytes_ = 0;
  return true;
}

bool FrameDecoder::takeSlip(std::span<const std::uint8_t>& input) {
  while (!input.empty()) {
    std::uint8_t byte = input.front();
    input = input.subspan(1);
    if (isEscaped_) {
      if (byte != kSlipEscapedEnd && byte != kSlipEscapedEscape) {
        throw BadInput("0x{:02X} cannot follow a SLIP escape", byte);
      }
      byte = byte == kSlipEscapedEnd ? kSlipEnd : kSlipEscape;
      isEscaped_ = false;
    } else if (byte == kSlipEnd) {
      return true;
    } else if (byte == kSlipEscape) {
      isEscaped_ = true;
      continue;
    }
    checkFrameSize(packet_.size() + 1);
    packet_.push_back(byte);
  }
  return false;
}

}  // namespace descant
