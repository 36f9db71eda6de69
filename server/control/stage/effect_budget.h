#pragma once

#include <vector>

#include "engine/units.h"
#include "protocol/parameter_spec.h"

namespace descant {

// Each effect that is sent to the engine is a new set of delay lines, so a flood of type changes or
// presets could take gigabytes before the engine has let go of the first. This bounds what is under
// way to about 80 MB at 48 kHz, which has room for an echo in every slot of every part.
class EffectBudget {
 public:
  // For an effect that takes its place on `frame`. False if there is no room.
  bool take(float type, Frame frame) {
    const auto effect = static_cast<EffectType>(type);
    if (effect == EffectType::Off) return true;
    const bool isLong = effect == EffectType::Delay || effect == EffectType::Echo;
    const std::size_t shares = isLong ? kSharesOfLongDelay : 1;
    if (shares_.size() + shares > kShares) return false;
    shares_.insert(shares_.end(), shares, frame);
    return true;
  }

  void expire(Frame now) {
    std::erase_if(shares_, [=](Frame frame) { return frame < now; });
  }

 private:
  static constexpr std::size_t kSharesOfLongDelay = 8;
  static constexpr std::size_t kShares = 40 * kSharesOfLongDelay;

  std::vector<Frame> shares_;
};

}  // namespace descant
