#include "engine/voice/group_pool.h"

#include <sys/mman.h>

#include <new>

#include "engine/support/assert.h"

namespace descant {

GroupPool::GroupPool(std::size_t count, bool isResident) {
  free_.reserve(count);
  void* pages = mmap(nullptr, count * sizeof(VoiceGroup), PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | (isResident ? MAP_POPULATE : 0), -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  all_ = {static_cast<VoiceGroup*>(pages), count};
  for (VoiceGroup& group : all_) give(&group);
}

VoiceGroup* GroupPool::take() {
  DESCANT_ASSERT(!free_.empty());
  VoiceGroup* group = free_.back();
  free_.pop_back();
  return group;
}

GroupPool::~GroupPool() { munmap(all_.data(), all_.size_bytes()); }

}  // namespace descant
