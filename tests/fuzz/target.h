// A parser under test. It may refuse its input with BadInput; anything else that goes wrong is a
// fault.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/bad_input.h"

namespace descant::fuzz {

struct Target {
  std::string_view name;
  void (*parse)(std::string_view input);
  std::vector<std::string> seeds;  // each is accepted
  int rounds = 4000;               // mutations of each seed in the short run

  bool accepts(std::string_view input) const {
    try {
      parse(input);
      return true;
    } catch (const BadInput& error) {
      if (std::string_view(error.what()).find('\n') == std::string_view::npos) return false;
      throw std::logic_error("a refusal has more than one line");
    }
  }
};

inline void require(bool holds, const char* fault) {
  if (!holds) throw std::logic_error(fault);
}

std::vector<Target> protocolTargets();
std::vector<Target> controlTargets();

inline std::vector<Target> allTargets() {
  std::vector<Target> targets = protocolTargets();
  for (const Target& target : controlTargets()) targets.push_back(target);
  return targets;
}

}  // namespace descant::fuzz
