#pragma once

#include <array>
#include <cstddef>

namespace descant {

// A stereo-linked peak limiter without latency. It holds its gain for longer than a cycle of the
// lowest bass, so that a steady overload is only turned down, and not distorted.
class Limiter {
 public:
  static constexpr float kThreshold = 0.8913F;  // -1 dBFS

  explicit Limiter(double rate);

  // The input must be finite. Switched off, it returns to unity gain over some milliseconds.
  void process(float* left, float* right, std::size_t frames, bool on);
  bool isAtRest() const { return level_ <= kThreshold; }
  void reset();

 private:
  float gainFor(float peak);

  std::size_t windowFrames_;
  double release_;
  float switchStep_;

  std::size_t windowAge_ = 0;
  std::array<float, 2> windowPeaks_{};  // of this window and the one before
  double level_ = 0;                    // the peak that the gain makes room for
  float engaged_ = 1;                   // 0..1, between off and on
};

}  // namespace descant
