// A stereo one-pole highpass. Switched off, it fades its correction out, and then costs nothing.
#pragma once

#include <array>
#include <cstddef>

namespace descant {

class DcBlocker {
 public:
  static constexpr double kCorner = 2.5;  // hertz: 20 Hz loses under 0.1 dB

  explicit DcBlocker(double rate);

  // The input must be finite.
  void process(float* left, float* right, std::size_t frames, bool on);
  bool isAtRest() const { return offset_[0] == 0 && offset_[1] == 0; }

 private:
  double tracking_;
  double fading_;
  std::array<double, 2> offset_{};  // in float, a step this small would be lost at 192 kHz
};

}  // namespace descant
