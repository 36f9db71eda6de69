// The master output, for any number of readers. The audio thread never waits for one, and copies
// nothing while there is none.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace descant {

struct StereoFrame {
  float left = 0;
  float right = 0;
};

class AudioTap {
 public:
  // How far a reader may fall behind: 10 s at 48 kHz.
  static constexpr std::size_t kBacklog = 500'000;

  // Hears what is played after its construction. Each is for one thread, which may be any.
  class Reader {
   public:
    explicit Reader(AudioTap& tap);
    ~Reader();
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;

    std::size_t available() const;

    // Takes the oldest unread frames and returns how many.
    std::size_t read(std::span<StereoFrame> frames);

    // Passes over all but the newest `frames`, for a reader that would rather be current.
    void keepNewest(std::size_t frames);

    // Nothing that is played from now on will be read. Any thread.
    void close() { end_ = tap_.written_.load(); }

    // Frames that have been played since its construction. Any thread.
    std::uint64_t age() const { return tap_.written_.load() - start_; }

    // Frames that were overwritten before they were read.
    std::uint64_t lost() const { return lost_; }

   private:
    AudioTap& tap_;
    const std::uint64_t start_;
    std::uint64_t position_ = start_;
    std::atomic<std::uint64_t> end_ = UINT64_MAX;
    std::uint64_t lost_ = 0;
  };

  AudioTap();

  // Audio thread.
  void write(const float* left, const float* right, std::uint32_t frames);

  // In hertz; 0 while there is no audio. Any thread.
  std::uint32_t rate() const { return rate_.load(); }
  void setRate(std::uint32_t rate) { rate_.store(rate); }

 private:
  static constexpr std::size_t kCapacity = 1 << 19;
  static constexpr std::size_t kLongestWrite = kCapacity - kBacklog;

  std::vector<std::atomic<std::uint64_t>> ring_;  // the bits of a StereoFrame
  std::atomic<std::uint64_t> written_ = 0;
  std::atomic<int> readers_ = 0;
  std::atomic<std::uint32_t> rate_ = 0;
};

}  // namespace descant
