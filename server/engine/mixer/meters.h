// The peak levels of the parts and buses, as they pass from the audio thread to the control thread.
#pragma once

#include <array>
#include <atomic>

#include "protocol/parameters/parameter_id.h"

namespace descant {

inline constexpr std::size_t kMeters = kParts + kBuses;  // the parts come first

using Peaks = std::array<std::array<float, 2>, kMeters>;  // left, right; 1 is full scale

class Meters {
 public:
  // Audio thread.
  bool areOn() const { return areOn_.load(std::memory_order_relaxed); }
  void raise(std::size_t meter, std::size_t side, float peak) {
    std::atomic<float>& highest = peaks_[meter][side];
    if (peak > highest.load(std::memory_order_relaxed))
      highest.store(peak, std::memory_order_relaxed);
  }

  // Control thread. Off, they cost nothing.
  void turn(bool on) { areOn_.store(on, std::memory_order_relaxed); }
  // The highest since the last call.
  Peaks take() {
    Peaks taken;
    for (std::size_t n = 0; n < kMeters; ++n)
      taken[n] = {peaks_[n][0].exchange(0), peaks_[n][1].exchange(0)};
    return taken;
  }

 private:
  std::atomic<bool> areOn_ = false;
  std::array<std::array<std::atomic<float>, 2>, kMeters> peaks_{};
};

}  // namespace descant
