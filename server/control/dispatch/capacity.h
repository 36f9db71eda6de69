// Counts the messages that have arrived and not yet run. Those for later and those that are due
// have a limit each, so that a full schedule does not block what is due now.
#pragma once

#include <array>
#include <span>

#include "control/dispatch/osc_command.h"

namespace descant {

inline constexpr std::size_t kMaxScheduledEvents = 65536;

class Capacity {
 public:
  struct Load {
    std::size_t events = 0;
    std::size_t bytes = 0;
    bool isAhead = false;  // of the lookahead, when it arrived
  };

  static Load loadOf(std::span<const OscRequest> requests, bool isAhead);

  void add(const Load& load);
  void remove(const Load& load);

  // `backlog` counts what has run but still waits, for the engine or as a reply.
  bool isCongested(std::size_t backlog) const;

  // Names the limit that `load` would pass, if each were `times` as high. Null if there is room.
  const char* limitPassed(const Load& load, std::size_t backlog, std::size_t times) const;

 private:
  std::array<Load, 2> waiting_;  // by Load::isAhead
};

}  // namespace descant
