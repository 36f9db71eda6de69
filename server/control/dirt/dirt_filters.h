// Makes and remembers variants of patches with a low-pass and a high-pass filter, since a live
// coder's event may ask for one that its sound does not have.
#pragma once

#include <map>
#include <memory>
#include <tuple>

#include "engine/patch/patch.h"

namespace descant {

class DirtFilters {
 public:
  struct Wanted {
    bool lowpass = false;
    bool highpass = false;
    std::size_t key = 0;  // of a kit: the one that is filtered

    bool operator<(const Wanted& other) const {
      return std::tie(lowpass, highpass, key) < std::tie(other.lowpass, other.highpass, other.key);
    }
  };
  struct Variant {
    std::shared_ptr<const Patch> patch;
    std::size_t lowpassSlot = 0;
    std::size_t highpassSlot = 1;
  };

  Variant variantOf(const std::shared_ptr<const Patch>& patch, Wanted wanted);

 private:
  std::map<std::pair<std::shared_ptr<const Patch>, Wanted>, Variant> variants_;
};

}  // namespace descant
