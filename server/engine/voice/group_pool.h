// A Pool of VoiceGroups, in one mapping of zeroed pages.
#pragma once

#include <vector>

#include "engine/voice/pages.h"
#include "engine/voice/voice_group.h"

namespace descant {

class GroupPool {
 public:
  // `ahead` is as for Pages.
  GroupPool(std::size_t count, std::size_t ahead);

  // Control thread.
  void keepResident() { pages_.keepResident(); }

  VoiceGroup* take();

  void give(VoiceGroup* group) { free_.push_back(group); }

 private:
  std::size_t count_;
  Pages pages_;
  std::vector<VoiceGroup*> free_;
};

}  // namespace descant
