#include "io/jack/overload_guard.h"

#include <algorithm>
#include <cmath>

namespace descant {
namespace {

constexpr double kShortestLoadBlock = 0.0025;  // seconds; the engine's ticks make less uneven
constexpr double kHeavyLoad = 0.85;
constexpr double kLoadAfterShedding = 0.7;
constexpr int kHeavyBlocksInARow = 4;        // fewer may be another program's doing
constexpr double kShedFadeSeconds = 0.02;    // shed voices cost as much until they have faded
constexpr std::size_t kVoicesNeverShed = 8;  // so few are not the cause

}  // namespace

std::size_t OverloadGuard::addCycle(std::uint32_t frames, double seconds, std::size_t voices) {
  audioSeconds_ += frames / rate_;
  busySeconds_ += seconds;
  if (audioSeconds_ < kShortestLoadBlock) return 0;

  const double load = busySeconds_ / audioSeconds_;
  load_ += (std::min(load, 2.0) - load_) * std::min(1.0, audioSeconds_ / 0.5);
  const bool isHeavy = load > kHeavyLoad && graceSeconds_ <= 0;
  graceSeconds_ -= audioSeconds_;
  audioSeconds_ = busySeconds_ = 0;

  lightestHeavyLoad_ = heavyBlocks_ == 0 ? load : std::min(lightestHeavyLoad_, load);
  heavyBlocks_ = isHeavy ? heavyBlocks_ + 1 : 0;
  if (heavyBlocks_ < kHeavyBlocksInARow) return 0;

  heavyBlocks_ = 0;
  graceSeconds_ = kShedFadeSeconds;
  const auto affordable =
      static_cast<std::size_t>(voices * kLoadAfterShedding / lightestHeavyLoad_);
  return voices - std::min(voices, std::max(affordable, kVoicesNeverShed));
}

}  // namespace descant
