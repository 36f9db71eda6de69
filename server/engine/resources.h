#pragma once

#include <random>

#include "engine/group_pool.h"
#include "engine/kernel.h"
#include "engine/pool.h"

namespace descant {

inline constexpr std::size_t kStrips = 4 * kParts;
inline constexpr std::size_t kSpareBanks = 64;  // for guests and ghosts

// What all the banks of one engine share.
struct Resources {
  explicit Resources(const EngineSettings& settings);

  const NoiseFilter& noiseFilter(NoiseColor color, std::size_t oversample) const {
    return noiseFilters[static_cast<std::size_t>(color)][oversample / 2];
  }

  std::uint32_t randomBits() { return static_cast<std::uint32_t>(random()); }

  // Draws nothing from `random`, so that notes sound the same however their sound was set up.
  std::uint32_t randomBitsAt(Frame frame, std::size_t unit) const {
    const std::uint64_t key = (std::uint64_t{seed} << 32) + frame * kLfos + unit + 1;
    return static_cast<std::uint32_t>(key * 0x9E3779B97F4A7C15 >> 32);
  }

  const Timing timing;
  const Kernel kernel;
  const std::size_t voiceLimit;
  const std::size_t laneLimit;  // leaves room for voices that are fading out
  Beat beat;
  std::size_t voices = 0;  // that are not fading out
  std::size_t lanes = 0;
  std::uint64_t lastSerial = 0;
  const std::uint32_t seed;
  std::mt19937 random;
  std::array<std::array<NoiseFilter, 3>, 5> noiseFilters;
  std::unique_ptr<Scratch> scratch = std::make_unique<Scratch>();
  GroupPool groups;  // enough for any spread of laneLimit over the banks
};

}  // namespace descant
