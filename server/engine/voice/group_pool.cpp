#include "engine/voice/group_pool.h"

#include "engine/support/assert.h"

namespace descant {

GroupPool::GroupPool(std::size_t count, bool isResident)
    : pages_(count * sizeof(VoiceGroup), isResident) {
  free_.reserve(count);
  for (VoiceGroup& group : std::span(static_cast<VoiceGroup*>(pages_.data()), count)) give(&group);
}

VoiceGroup* GroupPool::take() {
  DESCANT_ASSERT(!free_.empty());
  VoiceGroup* group = free_.back();
  free_.pop_back();
  return group;
}

}  // namespace descant
