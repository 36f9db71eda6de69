// descantctl's command line.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace descant::ctl {

enum ExitCode : int { Success = 0, Refused = 1, BadUsage = 2, Unanswered = 3 };

struct Options {
  std::string host = "localhost";
  int port = 7770;
  std::chrono::duration<double> timeout{3};  // of silence, while an answer is due
  bool isJson = false;
  bool isNormal = false;
  bool ignoresPrograms = false;
  std::vector<std::string> words;  // the command and its arguments
};

// --help and --version become the commands of those names. Throws BadInput.
Options parseOptions(int count, char** arguments);

}  // namespace descant::ctl
