// Turns senders' timetags into steady time, also where their wall clock or ours is wrong.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "protocol/osc/osc_message.h"

namespace descant {

// One moment on both of this machine's clocks.
struct Instant {
  Timetag wall = 0;
  double steady = 0;  // seconds

  static Instant now();
  double steadyTimeOf(Timetag stamp) const;
};

class SenderClocks {
 public:
  static constexpr std::size_t kRemembered = 256;

  struct Reading {
    double time = 0;
    std::optional<double> secondsAhead;  // of our clock; given once, when a sender is first wrong
  };

  Reading read(const std::string& sender, Timetag stamp, const Instant& now);

 private:
  struct Sender {
    Instant clock;  // ties its stamps to steady time, which no step of our wall clock moves
    bool isWrong = false;
    bool wasReported = false;
    double lastHeard = 0;
    double lastEvent = 0;
  };

  Sender& find(const std::string& name, const Instant& now);

  std::unordered_map<std::string, Sender> senders_;
};

}  // namespace descant
