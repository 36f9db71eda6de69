// What the reverb hands to its SIMD kernel. Every delay is longer than a step, so the frames of a
// step do not depend on each other, and a vector holds consecutive frames of one line.
#pragma once

#include <array>
#include <cstddef>

#include "dsp/simd_path.h"

namespace descant {

struct ReverbStep {
  static constexpr std::size_t kFrames = 64;
  static constexpr std::size_t kLines = 16;     // the even ones are the left's, the odd the right's
  static constexpr std::size_t kDiffusers = 4;  // on each side
  static constexpr float kDiffusion = 0.62F;

  // A coefficient on the frame before the step, and how far it moves by the last frame.
  struct Gain {
    float from = 0;
    float change = 0;
  };

  // An allpass.
  struct Diffuser {
    const float* read = nullptr;
    float* write = nullptr;
    Gain gain;
  };

  struct Line {
    const float* read = nullptr;
    float* write = nullptr;
    std::ptrdiff_t reach = 1;  // of the damping filter, to either side of `read`
    Gain damping;              // the weight of each of those two taps, up to 0.25
    Gain gain;
  };

  struct Rotation {
    Gain cosine;
    Gain sine;
  };

  using Samples = std::array<std::array<float, kFrames>, 2>;

  alignas(64) Samples in{};
  alignas(64) Samples out{};
  std::array<std::array<Diffuser, kDiffusers>, 2> diffusers;
  Gain input;
  std::array<Line, kLines> lines;
  std::array<Rotation, kLines / 2> rotations;
};

// Fills `out` and what the `write` pointers point to. Overwrites `in`.
void runReverbStep(SimdTag<SimdPath::Scalar>, ReverbStep& step);
void runReverbStep(SimdTag<SimdPath::Sse4>, ReverbStep& step);
void runReverbStep(SimdTag<SimdPath::Avx2>, ReverbStep& step);
void runReverbStep(SimdTag<SimdPath::Avx512>, ReverbStep& step);
void runReverbStep(SimdTag<SimdPath::Neon>, ReverbStep& step);

}  // namespace descant
