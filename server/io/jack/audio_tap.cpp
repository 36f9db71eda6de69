#include "io/jack/audio_tap.h"

#include <algorithm>
#include <bit>

namespace descant {

AudioTap::AudioTap() : ring_(kCapacity) {}

void AudioTap::write(const float* left, const float* right, std::uint32_t frames) {
  if (readers_.load(std::memory_order_relaxed) == 0) return;
  std::uint64_t position = written_.load(std::memory_order_relaxed);
  for (std::size_t done = 0; done < frames;) {
    for (const std::size_t end = std::min<std::size_t>(frames, done + kLongestWrite); done < end;
         ++done) {
      ring_[position++ % kCapacity].store(
          std::bit_cast<std::uint64_t>(StereoFrame{left[done], right[done]}),
          std::memory_order_release);
    }
    written_.store(position, std::memory_order_release);
  }
}

AudioTap::Reader::Reader(AudioTap& tap) : tap_(tap), start_(tap.written_.load()) {
  ++tap_.readers_;
}

AudioTap::Reader::~Reader() { --tap_.readers_; }

std::size_t AudioTap::Reader::available() const {
  const std::uint64_t end = std::min(tap_.written_.load(), end_.load());
  return std::min<std::uint64_t>(end - std::min(end, position_), kBacklog);
}

void AudioTap::Reader::keepNewest(std::size_t frames) {
  const std::uint64_t written = tap_.written_.load();
  if (written - position_ > frames) position_ = written - frames;
}

std::size_t AudioTap::Reader::read(std::span<StereoFrame> frames) {
  for (;;) {
    const std::size_t count = std::min(frames.size(), available());
    for (std::size_t i = 0; i < count; ++i) {
      frames[i] = std::bit_cast<StereoFrame>(
          tap_.ring_[(position_ + i) % kCapacity].load(std::memory_order_acquire));
    }
    // The copy is good only if the writer has not come round to it meanwhile.
    const std::uint64_t behind = tap_.written_.load() - position_;
    if (behind <= kBacklog) {
      position_ += count;
      return count;
    }
    const std::uint64_t passed = behind - kBacklog / 2;
    lost_ += std::min(passed, end_ - std::min(end_.load(), position_));
    position_ += passed;
  }
}

}  // namespace descant
