// Objects that are all made at the start, for the audio thread to take and give back.
#pragma once

#include <memory>
#include <vector>

#include "engine/support/assert.h"

namespace descant {

template <class T>
class Pool {
 public:
  template <class... Arguments>
  explicit Pool(std::size_t count, Arguments&... arguments) {
    for (std::size_t n = 0; n < count; ++n) {
      free_.push_back(all_.emplace_back(std::make_unique<T>(arguments...)).get());
    }
  }

  std::size_t available() const { return free_.size(); }

  // One must be available.
  T* take() {
    DESCANT_ASSERT(!free_.empty());
    T* object = free_.back();
    free_.pop_back();
    return object;
  }

  void give(T* object) {
    DESCANT_ASSERT(free_.size() < all_.size());
    free_.push_back(object);
  }

 private:
  std::vector<std::unique_ptr<T>> all_;
  std::vector<T*> free_;
};

}  // namespace descant
