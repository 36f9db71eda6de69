// Makes and remembers variants of patches with a low-pass filter, a high-pass filter or a plain
// ADSR, since a live coder's event may ask for one that its sound does not have.
#pragma once

#include <compare>
#include <map>
#include <memory>

#include "engine/patch/patch.h"

namespace descant {

class PatchVariants {
 public:
  struct Wanted {
    bool lowpass = false;
    bool highpass = false;
    bool adsr = false;    // as envelope 1
    std::size_t key = 0;  // of a kit: the one that is changed

    // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the comparison for a pointer
    auto operator<=>(const Wanted&) const = default;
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
