// Small helpers for moving a value without a click.
#pragma once

#include <algorithm>
#include <cstddef>

namespace descant {

// `value`, moved towards `target` by `step` at most. It arrives exactly.
template <class T>
constexpr T approach(T value, T target, T step) {
  return value < target ? std::min(value + step, target) : std::max(value - step, target);
}

// Takes 0..1 to 0..1 with no corner at either end.
template <class T>
constexpr T smoothStep(T t) {
  return t * t * (3 - 2 * t);
}

// A line across a block: one step past `from` on its first frame, and at `to` on its last.
class BlockRamp {
 public:
  constexpr BlockRamp() = default;
  constexpr BlockRamp(float from, float to, std::size_t frames)
      : from_(from), step_((to - from) / static_cast<float>(frames)) {}

  constexpr float at(std::size_t frame) const {
    return from_ + step_ * static_cast<float>(static_cast<int>(frame) + 1);  // int converts in SIMD
  }

 private:
  float from_ = 0;
  float step_ = 0;
};

}  // namespace descant
