// Sums an instrument's batches, each at its own multiple of the rate, and brings the sum down to
// the engine's rate. Audio thread.
#pragma once

#include "dsp/filters/decimator.h"
#include "engine/voice/kernel.h"

namespace descant {

class Downsampler {
 public:
  void begin(std::size_t frames);
  StereoSum& input(std::size_t oversample);

  // All of it at the engine's rate. The caller leaves it silent again.
  StereoSum& finish();
  StereoSum& output() { return inputs_[0]; }  // what that has given

  bool isRinging() const { return tails_[0] > 0; }
  void reset();

 private:
  static constexpr std::size_t kHalvings = 2;
  static constexpr std::size_t kTail = 256;  // frames, in which a decimator dies away

  void clearUpTo(std::size_t halvings);

  std::size_t frames_ = 0;
  std::size_t cleared_ = 0;                     // how many of inputs_ are in use for this span
  std::array<std::size_t, kHalvings> tails_{};  // frames for which each still has to run
  std::array<std::array<Decimator, 2>, kHalvings> decimators_;
  std::array<StereoSum, kHalvings + 1> inputs_{};
};

}  // namespace descant
