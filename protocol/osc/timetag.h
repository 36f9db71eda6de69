// Arithmetic on OSC timetags.
#pragma once

#include <chrono>
#include <cmath>

#include "protocol/osc/osc_message.h"

namespace descant {

inline constexpr double kTimetagsPerSecond = 4294967296.0;

// Wraps in 2036, as timetags do.
inline Timetag toTimetag(std::chrono::system_clock::time_point time) {
  constexpr std::uint64_t kSecondsFrom1900To1970 = 2208988800;
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time.time_since_epoch());
  const std::chrono::duration<double> fraction = time.time_since_epoch() - seconds;
  return ((static_cast<std::uint64_t>(seconds.count()) + kSecondsFrom1900To1970) << 32) +
         static_cast<std::uint64_t>(fraction.count() * kTimetagsPerSecond);
}

// Negative if `to` is the earlier. Right across the wrap, for times within 68 years of each other.
inline double secondsBetween(Timetag from, Timetag to) {
  return static_cast<double>(static_cast<std::int64_t>(to - from)) / kTimetagsPerSecond;
}

inline Timetag addSeconds(Timetag time, double seconds) {
  return time + static_cast<std::uint64_t>(std::llround(seconds * kTimetagsPerSecond));
}

}  // namespace descant
