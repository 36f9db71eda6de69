// One kind of warning that others can provoke at will, logged once in a few seconds at most.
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
