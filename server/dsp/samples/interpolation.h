// How a sample is read between its points: a Kaiser-Bessel kernel of eight taps.
//
// The sound fills only two thirds of a level's band, and the kernel's images of it are over 100 dB
// down. In return the kernel dulls the highs, which the points have been given in advance.
#pragma once

#include <array>
#include <span>

namespace descant {

inline constexpr std::size_t kSampleTaps = 8;
inline constexpr double kSampleOversampling = 1.5;

// The weights of a tap and of its mirror image are even(u^2) + u odd(u^2) and the same with -u,
// where u runs from -0.5 to 0.5 between the two middle points. Lowest power first.
struct TapPair {
  std::array<float, 4> even;
  std::array<float, 3> odd;
};

// From the outermost pair inwards; + is for the earlier tap.
extern const std::array<TapPair, kSampleTaps / 2> kTapPairs;

// Undoes the kernel's loss of highs. `in` has kEmphasisReach more points than `out` at either end.
inline constexpr std::size_t kEmphasisReach = 8;
void emphasise(std::span<const float> in, std::span<float> out);

}  // namespace descant
