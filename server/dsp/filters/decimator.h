// Halves the sample rate with an elliptic half-band filter, built as two chains of allpasses. It is
// flat to 0.45 of the output rate, and over 100 dB down for all that would fold below there.
#pragma once

#include <array>
#include <cstddef>

namespace descant {

class Decimator {
 public:
  // Reads 2 * outFrames samples, and adds to `out`.
  void process(const float* in, float* out, std::size_t outFrames);

 private:
  static constexpr std::size_t kStages = 4;

  // For each chain: the last input, then the last output of each stage.
  std::array<std::array<float, 2>, kStages + 1> state_{};
};

}  // namespace descant
