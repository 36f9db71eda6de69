// Finds what an address means: a command, or parameters.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

#include "control/dispatch/osc_command.h"

namespace descant {

class CommandTable {
 public:
  enum class Verdict : std::uint8_t { Known, Ignored, Unknown };

  // Throws std::logic_error if it has no row in commandSpecs().
  void add(OscCommand command);

  // What every parameter's address leads to.
  void setParameterCommand(OscCommand command);

  // Fills in what the request takes from its address, and applies the rule for buttons. Throws
  // BadInput for a malformed pattern or a part that does not exist.
  Verdict resolve(OscRequest& request) const;

  // Slow: it looks for the nearest address.
  std::string explainUnknown(std::string_view address) const;

 private:
  const OscCommand* findCommand(std::string_view address, int& number) const;

  std::deque<OscCommand> commands_;
  std::unordered_map<std::string_view, const OscCommand*> byAddress_;
  OscCommand parameterCommand_;
};

}  // namespace descant
