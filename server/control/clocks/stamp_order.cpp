#include "control/clocks/stamp_order.h"

#include <algorithm>
#include <cstdlib>

namespace descant {
namespace {

constexpr Frame kLargestClockJitter = 64;  // frames; more is another clock, or a step of this one
constexpr std::size_t kStampsRemembered = 16384;

}  // namespace

Frame StampOrder::settle(Timetag stamp, Frame frame, Frame present) {
  if (frames_.size() >= kStampsRemembered) {
    std::erase_if(frames_, [&](const auto& entry) { return entry.second < present; });
    if (frames_.size() > kStampsRemembered / 2) frames_.clear();
  }
  const auto isNear = [wanted = frame](Frame other) {
    return std::abs(other - wanted) <= kLargestClockJitter;
  };
  if (const auto next = frames_.lower_bound(stamp); next != frames_.end()) {
    if (isNear(next->second)) frame = std::min(frame, next->second);
  }
  if (auto previous = frames_.upper_bound(stamp); previous != frames_.begin()) {
    if (isNear((--previous)->second)) frame = std::max(frame, previous->second);
  }
  return frames_[stamp] = frame;
}

}  // namespace descant
