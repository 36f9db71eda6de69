// What a batch hands to its kernel, the code that is compiled for each SIMD path. Audio thread.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "dsp/filters/noise_filter.h"
#include "engine/modulation/parameter_set.h"
#include "engine/parts/controller_state.h"
#include "engine/time/timing.h"
#include "engine/voice/comb_lines.h"
#include "engine/voice/voice_group.h"

namespace descant {

// Samples of up to kGroupLanes voices, frame after frame. The padding takes the overhang of the
// last vector, and spreads the buffers over the cache's sets.
template <class T>
struct alignas(64) LaneBufferOf
    : std::array<T, (kLongestTick * kMaxOversample + 33) * kGroupLanes> {};
using LaneBuffer = LaneBufferOf<float>;

// Buffers that the batches of one thread use in turn. Their floats stay finite, also in lanes
// without a voice.
struct Scratch {
  static constexpr std::size_t kWorkBuffers = 17;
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
  // The generator's to use as it likes.
  std::array<LaneBuffer, kWorkBuffers> work{};
  LaneBufferOf<std::int32_t> indices{};
  // The stages of a voice, each by side. A generator may leave its output in `voice`.
  LaneBuffer whiteNoise{}, noise{};
  std::array<LaneBuffer, 2> voice{};
  std::array<std::array<LaneBuffer, kFilters>, 2> filtered{};
  std::array<LaneBuffer, 2> event{};
  LaneBuffer left{}, right{};
};

// One side of what voices add to, with room for a whole vector past the last frame.
struct alignas(64) SumBuffer : std::array<float, kLongestTick * kMaxOversample + kGroupLanes> {};

struct StereoSum {
  SumBuffer left, right;
};

class Orbit;

// Where the sends of events go, and the instrument's gain on each side.
struct EventSends {
  Orbit* orbit = nullptr;
  std::array<float, 2> gains{};
};

struct EventPass {
  const ControlBuses& buses;
  EventSends sends;
};

// A pass is one batch's work for some frames of a tick. A pass of no frames primes the batch: new
// voices get their starting values, and a parameter that has jumped starts to be smoothed.
struct Pass {
  const Patch& patch;
  const ParameterSet& parameters;
  const GeneratorPlan& plan;
  SharedLane& shared;
  std::span<VoiceGroup* const> groups;
  const ControllerState& controllers;
  Frame now;  // its first frame
  std::size_t voices;
  std::size_t frames;
  std::size_t oversample;  // the voices' audio has this many frames for each of those
  float rate;
  float tempo;            // bpm
  float bend;             // -1..1
  float tuning;           // semitones
  float expressionShare;  // of the way to their targets that bend, pressure and the like go
  bool isUnsettled;       // whether anything but an envelope or an LFO may have changed
  bool isFading;          // whether any voice is fading in or out
  const std::array<float, kMacros>& partMacros;
  const NoiseFilter& noise;
  Scratch& scratch;
  CombLines& combLines;
  const EventPass* events;  // null unless the voices' EventRows are in use
};

// The stages of a pass that are the same for every generator.
struct Kernel {
  void (*modulateBeforeVoices)(const Pass& pass);  // macros and free LFOs
  bool (*modulateVoices)(const Pass& pass);        // returns whether any voice has a VoiceEnding
  void (*modulateAfterVoices)(const Pass& pass);   // the docks of gain, pan and effects
};

// In simd/kernel.cpp.
template <SimdPath Path>
Kernel makeKernel(SimdTag<Path>);

}  // namespace descant
