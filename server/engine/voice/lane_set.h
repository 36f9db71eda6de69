// Voices packed into the first lanes of as few groups as will hold them. Audio thread.
#pragma once

#include <span>
#include <vector>

#include "engine/voice/resources.h"

namespace descant {

class LaneSet {
 public:
  explicit LaneSet(Resources& resources);

  // For the voices to come. This must be empty.
  void useGenerator(const Generator& generator);

  std::size_t size() const { return size_; }
  Lane operator[](std::size_t n) const { return {groups_[n / kGroupLanes], n % kGroupLanes}; }

  // For work on whole rows, which also writes to the free lanes.
  std::span<VoiceGroup* const> groups() {
    isRestClear_ = false;
    return groups_;
  }

  // With its VoiceRows at 0. There must be room under Resources::laneLimit.
  Lane add();

  // From now until it is empty, every voice has EventRows.
  void useEventRows();
  bool usesEventRows() const { return usesEventRows_; }

  // The last voice takes its place.
  void remove(Lane lane, const ParameterSet& parameters, const Routing& routing);

  // This must be empty.
  void copy(const LaneSet& other, const ParameterSet& parameters);

  void clear();

 private:
  Resources& resources_;
  std::vector<VoiceGroup*> groups_;
  std::size_t size_ = 0;
  std::size_t rowBytes_ = 0;  // of a VoiceRows, as far as it is in use
  bool usesEventRows_ = false;
  bool isRestClear_ = false;  // whether the free lanes of the last group are 0
};

}  // namespace descant
