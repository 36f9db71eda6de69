// A limit on the memory of effects that are on their way to the engine. Each is a new set of delay
// lines, so a flood of type changes or presets could take gigabytes before the engine has let go of
// the first. This allows about 80 MB at 48 kHz, which has room for an echo in every slot of every
// part and bus.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "engine/units.h"
#include "protocol/parameters/parameter_id.h"

namespace descant {

class EffectBudget {
 public:
  using Slot = std::pair<std::size_t, ParamId>;  // a part, and the parameter of its effect's type

  // For an effect that takes its place on `frame`. False if there is no room; the slot is then
  // pending, and gets its effect later.
  bool take(Slot slot, EffectType type, Frame frame) {
    const bool isLong = type == EffectType::Delay || type == EffectType::Echo;
    const std::size_t shares = type == EffectType::Off ? 0 : isLong ? kSharesOfLongDelay : 1;
    if (shares_.size() + shares > kShares) {
      pending_.insert(slot);
      return false;
    }
    shares_.insert(shares_.end(), shares, frame);
    return true;
  }

  bool hasPending() const { return !pending_.empty(); }
  std::set<Slot> takePending() { return std::exchange(pending_, {}); }

  void expire(Frame now) {
    std::erase_if(shares_, [=](Frame frame) { return frame < now; });
  }

 private:
  static constexpr std::size_t kSharesOfLongDelay = 8;
  static constexpr std::size_t kShares = 40 * kSharesOfLongDelay;

  std::vector<Frame> shares_;
  std::set<Slot> pending_;
};

}  // namespace descant
