// Prints the daemon's answers and errors, and keeps the exit code that they call for.
#pragma once

#include <string_view>

#include "options.h"
#include "protocol/osc/osc_message.h"

namespace descant::ctl {

// One line on standard error.
void complain(std::string_view text);

class Printer {
 public:
  explicit Printer(const Options& options) : isJson_(options.isJson) {}

  void operator()(const OscMessage& message);

  ExitCode exitCode() const { return hasSeenError_ ? Refused : Success; }

 private:
  bool isJson_;
  bool hasSeenError_ = false;
};

}  // namespace descant::ctl
