// Where the sound of a tick is summed: output pairs, the buses' inputs, and meters. Audio thread.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "engine/mixer/meters.h"
#include "engine/time/timing.h"
#include "engine/voice/voice_group.h"

namespace descant {

using Gains = std::array<float, 2>;  // left, right

// `pan` is -1..1. The centre changes nothing, and neither side is ever raised.
inline Gains balanced(float gain, float pan) {
  return {gain * std::min(1.F, 1 - pan), gain * std::min(1.F, 1 + pan)};
}

// A tick of stereo sound, with room for a whole vector past the last frame.
struct StereoTick {
  void clear() {
    if (!std::exchange(isUsed, false)) return;
    std::fill_n(left.begin(), kLongestTick, 0.F);
    std::fill_n(right.begin(), kLongestTick, 0.F);
  }

  alignas(64) std::array<float, kLongestTick + kGroupLanes> left{}, right{};
  bool isUsed = false;  // else it is silent
};

// One destination of a channel strip, with the gains before the first frame and after the last.
struct Tap {
  StereoTick* to;
  Gains start, end;
};

// Some frames of a tick on their way into a strip. Both sides are aligned for a vector.
struct StripInput {
  float* left;
  float* right;
  std::size_t frames;
  Gains start{1, 1}, end{1, 1};
};

// Adds the input to each tap, `offset` frames into the tick, and leaves it silent.
using Distribute = void (*)(const StripInput& input, std::span<const Tap> taps, std::size_t offset);

// In simd/distribute.cpp.
template <SimdPath Path>
Distribute distributeFunction(SimdTag<Path>);

struct MixBuffers {
  explicit MixBuffers(const EngineSettings& settings);

  const Timing timing;
  const Distribute distribute;
  bool isMetering = false;
  std::vector<StereoTick> outputs;
  std::array<StereoTick, kBuses> busInputs;
  std::array<StereoTick, kMeters> meters;
};

}  // namespace descant
