// A replaceable pointer to the Patch that a scheduled EditPatch will apply. The control thread
// replaces it when a change for an earlier frame turns up.
#pragma once

#include <atomic>
#include <vector>

#include "engine/patch/patch.h"

namespace descant {

class PatchSlot : public RefCounted {
 public:
  // Control thread. Earlier patches stay alive, as the audio thread may have just read one.
  void put(const Patch* patch) {
    all_.emplace_back(patch);
    latest_.store(patch, std::memory_order_release);
  }

  // Audio thread.
  const Patch& patch() const { return *latest_.load(std::memory_order_acquire); }

 private:
  std::vector<AudioRef<const Patch>> all_;
  std::atomic<const Patch*> latest_ = nullptr;
};

}  // namespace descant
