// The recent past of one channel. A delay of 1 is the last sample that was written.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <vector>

namespace descant {

class DelayLine {
 public:
  explicit DelayLine(std::size_t longest)
      : samples_(std::bit_ceil(longest + 3)), mask_(samples_.size() - 1) {}

  void write(float sample) { samples_[next_++ & mask_] = sample; }
  float read(std::size_t delay) const { return samples_[(next_ - delay) & mask_]; }

  // On a Catmull-Rom curve, which never amplifies. The delay is at least 2.
  float readBetween(float delay) const {
    const int whole = static_cast<int>(delay);
    const float t = delay - static_cast<float>(whole);
    const float before = read(whole - 1);
    const float from = read(whole);
    const float to = read(whole + 1);
    const float after = read(whole + 2);
    const float cubic = 3 * (from - to) + after - before;
    const float square = before + to - 2 * from - cubic;
    return from + 0.5F * t * (to - before + t * (square + t * cubic));
  }

  void clear() { std::ranges::fill(samples_, 0); }

 private:
  std::vector<float> samples_;
  std::size_t mask_;
  std::size_t next_ = 0;
};

}  // namespace descant
