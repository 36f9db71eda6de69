// Picks whole SysEx messages out of a stream of MIDI bytes, however it is cut into pieces.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace descant {

inline constexpr std::uint8_t kSysexStart = 0xF0, kSysexEnd = 0xF7;
inline constexpr std::size_t kMaxSysexBytes = 16384;
inline constexpr std::uint8_t kYamaha = 0x43;  // as the maker that a message names

class SysexAssembler {
 public:
  enum class Result : std::uint8_t { Nothing, Whole, CutShort, TooLong };

  // Real-time bytes may come in between. Any other status ends the message.
  Result feed(std::uint8_t byte) {
    if (byte > kSysexEnd) return Result::Nothing;
    if (byte >= 0x80 && byte != kSysexEnd) {
      const Result result = isOpen_ ? Result::CutShort : Result::Nothing;
      if (isOpen_) message_ = std::move(bytes_);
      isOpen_ = byte == kSysexStart;
      bytes_ = {byte};
      return result;
    }
    if (!isOpen_) return Result::Nothing;
    bytes_.push_back(byte);
    isOpen_ = byte != kSysexEnd && bytes_.size() < kMaxSysexBytes;
    if (isOpen_) return Result::Nothing;
    message_ = std::exchange(bytes_, {});
    return byte == kSysexEnd ? Result::Whole : Result::TooLong;
  }

  // The last that has ended, from its F0 on.
  const std::vector<std::uint8_t>& message() const { return message_; }

 private:
  std::vector<std::uint8_t> bytes_, message_;
  bool isOpen_ = false;
};

}  // namespace descant
