// A rate-limited warning in the log, for errors that a client can cause as often as it likes.
#pragma once

#include <chrono>
#include <string_view>

namespace descant {

class RareWarning {
 public:
  void log(std::string_view text);

 private:
  std::chrono::steady_clock::time_point quietUntil_;
};

}  // namespace descant
