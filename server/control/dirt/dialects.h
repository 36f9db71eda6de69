// Tells Tidal, Strudel and Sardine apart by the keys that they send, and by what each sender has
// sent before. Control thread.
#pragma once

#include <deque>

#include "control/dirt/dirt_event.h"

namespace descant {

class Dialects {
 public:
  Dialect of(const DirtEvent& event, const std::string& sender);
  void remember(const std::string& sender, Dialect dialect);

 private:
  std::deque<std::pair<std::string, Dialect>> proved_;  // the latest first
};

}  // namespace descant
