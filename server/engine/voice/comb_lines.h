// The delay lines of the voices' comb filters. They take no memory until a patch has a comb.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/units.h"
#include "engine/voice/pages.h"

namespace descant {

struct Lane;

class CombLines {
 public:
  // A line ends with its first floats again, so that no read wraps. The rest of the gap to the next
  // line spreads them over the cache's sets.
  static constexpr std::size_t kRepeated = 3;
  static constexpr std::size_t kGap = 16;

  CombLines(const EngineSettings& settings, std::size_t lanes);

  // Control thread: before the audio thread learns of a comb, and regularly.
  void makeResident();
  void keepResident() {
    if (isUsed_) pages_.keepResident();
  }

  // ---- Audio thread.

  std::size_t length() const { return length_; }  // a power of two
  float* samples() const { return static_cast<float*>(pages_.data()); }
  std::size_t startOf(std::uint32_t line) const { return line * (length_ + kGap); }

  // Whether that many lanes could want more lines than there are, so that their order matters.
  bool mayRunOut(std::size_t lanes) const { return isUsed_ && kLinesOfLane * lanes > count_; }

  // Several render threads may call this one at once, while nothing else is called.
  // A line with the content of another. Line 0 is silent, and is also what comes if none is free.
  std::uint32_t takeCopyOf(std::uint32_t line);

  // For a voice whose rows are a copy of another's, and for one that ends.
  void separate(Lane lane);
  void release(Lane lane);

 private:
  static constexpr std::size_t kLinesOfLane = 4;

  std::size_t length_;
  std::size_t count_;

  Pages pages_;
  std::atomic<bool> isUsed_ = false;
  std::vector<std::uint32_t> free_;
  std::atomic<std::ptrdiff_t> freeCount_ = 0;  // of those at its start
};

}  // namespace descant
