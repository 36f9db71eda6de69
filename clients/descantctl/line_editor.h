// Reads lines from a terminal, with editing, completion, and a history that is kept in
// $XDG_STATE_HOME/descant/history. libedit's state is global, so there can be only one.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace descant::ctl {

class LineEditor {
 public:
  // From the words up to the cursor to what the last of them may become.
  using Completer = std::function<std::vector<std::string>(std::span<const std::string>)>;

  explicit LineEditor(Completer completer);

  // Nothing at the end of input.
  std::optional<std::string> read(const char* prompt);

 private:
  std::string historyFile_;
};

}  // namespace descant::ctl
