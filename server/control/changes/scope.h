// What a change to the model touches. The order of two changes matters only if these overlap.
#pragma once

#include "protocol/parameters/parameter_id.h"

namespace descant {

struct Scope {
  // An item below these is the ParamId of a number.
  static constexpr std::size_t kStructure = kAllParams;  // a sound's waves, lists and docks
  static constexpr std::size_t kSound = kStructure + 1;  // that, and all of its numbers
  static constexpr std::size_t kTuning = kSound + 1;
  static constexpr std::size_t kDefinedWaves = kTuning + 1;
  static constexpr std::size_t kSetupName = kDefinedWaves + 1;
  static constexpr std::size_t kMidiMemory = kSetupName + 1;
  static constexpr std::size_t kControllerMap = kMidiMemory + 1;
  static constexpr std::size_t kItems = kControllerMap + 1;

  static Scope ofNumber(std::size_t part, ParamId id) { return {id < kPartParams ? part : 0, id}; }

  bool isInSound() const { return item < kSoundParams || item == kStructure; }
  bool overlaps(const Scope& other) const {
    return part == other.part && (item == other.item || (item == kSound && other.isInSound()) ||
                                  (other.item == kSound && isInSound()));
  }

  std::size_t part = 0;  // 0 for what belongs to no part
  std::size_t item = 0;
};

}  // namespace descant
