// A Pool of VoiceGroups, in one mapping of zeroed pages. It is sized for the worst case, of which a
// render seldom touches much; for live sound every page is made resident at the start.
#pragma once

#include <span>
#include <vector>

#include "engine/voice/pages.h"
#include "engine/voice/voice_group.h"

namespace descant {

class GroupPool {
 public:
  GroupPool(std::size_t count, bool isResident);

  VoiceGroup* take();

  void give(VoiceGroup* group) { free_.push_back(group); }

 private:
  Pages pages_;
  std::vector<VoiceGroup*> free_;
};

}  // namespace descant
