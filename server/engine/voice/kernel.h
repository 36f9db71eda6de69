// The way into the code that is compiled for each SIMD path. Audio thread.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "dsp/filters/noise_filter.h"
#include "engine/generators/operators/operator_plan.h"
#include "engine/time/timing.h"
#include "engine/voice/voice_group.h"

namespace descant {

// Samples of up to kGroupLanes voices, frame after frame. The padding takes the overhang of the
// last vector, and spreads the buffers over the cache's sets.
template <class T>
struct alignas(64) LaneBufferOf
    : std::array<T, (kLongestTick * kMaxOversample + 33) * kGroupLanes> {};
using LaneBuffer = LaneBufferOf<float>;

struct Scratch {
  Scratch() {
    for (std::size_t shift = 0; shift < times.size(); ++shift) {
      for (std::size_t n = 0; n < times[shift].size(); ++n) {
        times[shift][n] = static_cast<float>(n >> shift);
      }
    }
  }

  // The frame that each sample of a buffer belongs to, for 1, 2, 4 and so on voices a frame.
  std::array<LaneBuffer, std::bit_width(kGroupLanes)> times;
  LaneBuffer silence{};  // never written
  std::array<LaneBuffer, kOperators - 1> modulators{};
  LaneBuffer phaseInput{}, gainInput{}, phases{}, wave{}, noise{}, voice{}, left{}, right{};
  LaneBuffer unisonCopy{}, unisonSum{}, step{}, stepSum{}, shiftedWave{}, waveBefore{};
  LaneBufferOf<std::int32_t> tableStarts{};
};

// One side of what voices add to, with room for a whole vector past the last frame.
struct alignas(64) SumBuffer : std::array<float, kLongestTick * kMaxOversample + kGroupLanes> {};

// One batch's work for some frames of a tick. With no frames it primes: fresh lanes get their
// starting values, and steps become lags.
struct Pass {
  const Patch& patch;
  const ParameterSet& parameters;
  const OperatorPlans& operators;
  SharedLane& shared;
  std::span<VoiceGroup* const> groups;
  std::size_t voices;
  std::size_t frames;
  float rate;
  float tempo;            // bpm
  float bend;             // -1..1
  float tuning;           // semitones
  float expressionShare;  // of the way to their targets that bend, pressure and the like go
  bool isUnsettled;       // whether anything but an envelope or an LFO may have changed
  bool isFading;
  const std::array<float, kMacros>& partMacros;
  const NoiseFilter& noise;
  Scratch& scratch;
};

struct Kernel {
  void (*modulateBeforeVoices)(const Pass& pass);
  // Adds to the bus, at the rate that voice/oversample sets. Returns whether any voice has news.
  bool (*renderVoices)(const Pass& pass, float* left, float* right);
  void (*modulateAfterVoices)(const Pass& pass);
  // Adds `in` to `out`, which has room for a whole vector past the last frame, and silences `in`.
  // The gain starts at `from`.
  void (*drain)(SumBuffer& in, float* out, std::size_t frames, float from, float to);
};

Kernel makeKernel(SimdTag<SimdPath::Scalar>);
Kernel makeKernel(SimdTag<SimdPath::Sse4>);
Kernel makeKernel(SimdTag<SimdPath::Avx2>);
Kernel makeKernel(SimdTag<SimdPath::Avx512>);
Kernel makeKernel(SimdTag<SimdPath::Neon>);

}  // namespace descant
