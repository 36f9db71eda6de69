#include "line_editor.h"

#include <editline/readline.h>
#include <termios.h>
#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <memory>

#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

constexpr int kHistoryLines = 1000;

LineEditor::Completer activeCompleter;
termios originalTerminal;

// Gives the terminal back as it was before a signal ends or suspends the program. libedit's own
// handler would pass the signal on to the whole process group, a calling script included.
void leaveTerminal(int number) {
  termios editing = {};
  tcgetattr(STDIN_FILENO, &editing);
  if (tcgetpgrp(STDIN_FILENO) == getpgrp()) tcsetattr(STDIN_FILENO, TCSANOW, &originalTerminal);
  if (number == SIGTSTP) {
    std::raise(SIGSTOP);
    tcsetattr(STDIN_FILENO, TCSANOW, &editing);
  } else {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

void takeOverSignals() {
  rl_catch_signals = 0;
  tcgetattr(STDIN_FILENO, &originalTerminal);
  struct sigaction action = {};
  action.sa_handler = &leaveTerminal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP}) {
    sigaction(number, &action, nullptr);
  }
}

std::string prepareHistoryFile() {
  const char* const state = std::getenv("XDG_STATE_HOME");
  const char* const home = std::getenv("HOME");
  std::filesystem::path folder;
  if (state != nullptr && *state == '/') {
    folder = std::filesystem::path(state) / "descant";
  } else if (home != nullptr) {
    folder = std::filesystem::path(home) / ".local/state/descant";
  }
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  return error ? std::string() : (folder / "history").string();
}

// A name with blanks goes into the line with \x20 for each, inside quotes, so that it stays one
// word to libedit.
std::string asOneWord(const std::string& name) {
  std::string word;
  for (const char byte : parseNumber(name) ? name : describe(name)) {
    word += byte == ' ' ? std::string("\\x20") : std::string(1, byte);
  }
  return word;
}

// libedit calls this with a rising index until it returns null, and frees the strings.
char* nextCompletion(const char* typed, int index) {
  static std::vector<std::string> matches;
  if (index == 0) {
    std::string_view before(rl_line_buffer, rl_point);
    before.remove_suffix(std::min(std::strlen(typed), before.size()));
    std::vector<std::string> words;
    for (before = trim(before); !before.empty();) words.emplace_back(takeWord(before));
    words.emplace_back(*typed == '"' ? typed + 1 : typed);
    matches = activeCompleter(words);
    const bool hasMore = matches.size() == 1 && matches[0].ends_with('/');
    rl_completion_append_character = hasMore ? 0 : int{' '};
  }
  if (static_cast<std::size_t>(index) >= matches.size()) return nullptr;
  return strdup(asOneWord(matches[index]).c_str());
}

char** attemptCompletion(const char* typed, int /*start*/, int /*end*/) {
  rl_attempted_completion_over = 1;  // never fall back on file names
  return rl_completion_matches(typed, &nextCompletion);
}

}  // namespace

LineEditor::LineEditor(Completer completer) : historyFile_(prepareHistoryFile()) {
  std::setlocale(LC_CTYPE, "");
  activeCompleter = std::move(completer);
  rl_readline_name = "descantctl";
  rl_basic_word_break_characters = " \t";
  rl_attempted_completion_function = &attemptCompletion;
  takeOverSignals();
  using_history();
  stifle_history(kHistoryLines);
  if (!historyFile_.empty()) read_history(historyFile_.c_str());
}

std::optional<std::string> LineEditor::read(const char* prompt) {
  rl_resize_terminal();
  const std::unique_ptr<char, void (*)(void*)> line(readline(prompt), &std::free);
  if (!line) return std::nullopt;
  if (!trim(line.get()).empty()) {
    add_history(line.get());
    if (!historyFile_.empty()) write_history(historyFile_.c_str());
  }
  return line.get();
}

}  // namespace descant::ctl
