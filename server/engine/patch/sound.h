// The plain description of a sound, from which a Patch is compiled. Not for the audio thread.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "dsp/waves/wave.h"
#include "engine/generators/generator_list.h"
#include "protocol/parameters/mod_source.h"

namespace descant {

class Patch;

inline constexpr std::size_t kDockItems = 8;
inline constexpr std::size_t kKeys = 128;

struct DockItem {
  ModSource source = 0;
  float depth = 0;
  bool scales = false;       // else it adds
  std::uint8_t masters = 0;  // bit n: item n of this dock side-chains it

  bool operator==(const DockItem&) const = default;
};

// Up to kDockItems items, whose side-chains form no cycle.
struct Dock {
  ParamId target = 0;
  bool sums = false;  // else it takes the mean
  std::vector<DockItem> items;

  bool operator==(const Dock&) const = default;
};

// A key of a kit plays `patch`, which is not itself a kit, at note 60 + pitch.
struct KitKey {
  std::shared_ptr<const Patch> patch;  // null is silent
  float pitch = 0;                     // semitones
  float level = 1;
  float pan = 0;
  std::uint8_t chokeGroup = 0;  // 0 is none

  bool operator==(const KitKey&) const = default;
};

// The table's initial values.
std::array<float, kSoundParams> initialSoundValues();

struct Sound {
  std::array<float, kSoundParams> values = initialSoundValues();  // real units, within range
  GeneratorSound generator;
  std::array<std::array<WavePointer, 2>, kLfos> lfoWaves;  // with the exact saw, square and so on
  std::array<std::vector<float>, kLfos> lfoSteps;
  std::vector<Dock> docks;  // one at most for each parameter
  std::vector<KitKey> kit;  // empty, or kKeys long

  bool operator==(const Sound&) const = default;
};

}  // namespace descant
