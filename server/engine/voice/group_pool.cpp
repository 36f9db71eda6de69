#include "engine/voice/group_pool.h"

#include "engine/support/assert.h"

namespace descant {

GroupPool::GroupPool(std::size_t count, std::size_t ahead)
    : count_(count), pages_(count, sizeof(VoiceGroup), ahead) {
  keepResident();
  free_.reserve(count);
  for (std::size_t n = count; n-- > 0;) give(static_cast<VoiceGroup*>(pages_.data()) + n);
}

VoiceGroup* GroupPool::take() {
  DESCANT_ASSERT(!free_.empty());
  VoiceGroup* group = free_.back();
  free_.pop_back();
  pages_.noteUse(count_ - free_.size());
  return group;
}

}  // namespace descant
