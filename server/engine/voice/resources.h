// What all the batches of one engine share: timing, voice limits, scratch buffers, the kernel and
// the random source.
#pragma once

#include "engine/support/pool.h"
#include "engine/support/random.h"
#include "engine/voice/group_pool.h"
#include "engine/voice/kernel.h"

namespace descant {

inline constexpr std::size_t kInstruments = 4 * kParts;
inline constexpr std::size_t kMaxNotePatches = 64;  // that sound at once, in all parts
// For note patches, also those that are fading out, and for crossfade copies.
inline constexpr std::size_t kSpareBatches = kMaxNotePatches + 16;

struct Resources {
  explicit Resources(const EngineSettings& settings);

  // Control thread.
  void keepResident() {
    groups.keepResident();
    combLines.keepResident();
  }

  const NoiseFilter& noiseFilter(NoiseColor color, std::size_t oversample) const {
    return noiseFilters[static_cast<std::size_t>(color)][oversample / 2];
  }

  const Timing timing;
  const SimdPath simd;
  const Kernel kernel;
  const std::size_t voiceLimit;
  const std::size_t laneLimit;  // leaves room for voices that are fading out
  Beat beat;
  ControlBuses controlBuses{};
  std::size_t voices = 0;  // that are not fading out
  std::size_t lanes = 0;
  std::uint64_t lastSerial = 0;
  Random random;
  std::array<std::array<NoiseFilter, 3>, 5> noiseFilters;
  std::vector<Scratch> scratch;  // by thread
  GroupPool groups;              // enough for any spread of laneLimit over the batches
  CombLines combLines;
};

}  // namespace descant
