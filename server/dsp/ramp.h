#pragma once

#include <algorithm>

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

}  // namespace descant
