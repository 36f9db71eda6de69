// A stereo-linked peak limiter without latency. It holds its gain for longer than a cycle of the
// lowest bass, so that a steady overload is only turned down, and not distorted.
#pragma once

#include <cstddef>

namespace descant {

class Limiter {
 public:
  static constexpr float kThreshold = 0.8913F;  // -1 dBFS

  explicit Limiter(double rate);

  // The input must be finite. Switched off, it returns to unity gain over some milliseconds.
  void process(float* left, float* right, std::size_t frames, bool on);
  bool isAtRest() const { return follower_.level <= kThreshold; }

 private:
  struct Follower {
    std::size_t windowAge = 0;
    float peak = 0, peakBefore = 0;  // of this window and the one before
    double level = 0;                // the peak that the gain makes room for
  };

  void limit(float* left, float* right, std::size_t frames, float disengaging);

  std::size_t windowFrames_;
  double release_;
  float switchStep_;

  Follower follower_;
  float engaged_ = 1;  // 0..1, between off and on
};

}  // namespace descant
