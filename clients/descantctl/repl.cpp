#include <unistd.h>

#include <cstdio>
#include <iostream>

#include "addresses.h"
#include "commands.h"
#include "completion.h"
#include "line_editor.h"
#include "printer.h"
#include "protocol/bad_input.h"
#include "protocol/score/score_line.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

constexpr const char* kReplHelp =
    R"(/ADDRESS [ARG]...  send a message, such as /note/play c4 100 0.5
get PATTERN        print parameters, such as /op/*/ratio
status             print the state of the daemon
quit               leave, as Ctrl-D does; notes still held are released
Tab completes addresses, choices and presets.
)";

class Repl {
 public:
  explicit Repl(const Options& options) : options_(options) {}

  int readTerminal() {
    LineEditor editor([this](std::span<const std::string> words) {
      const bool hasCommand = words.size() > 1 && (words[0] == "get" || words[0] == "send");
      return completeMessage(options_, words.subspan(hasCommand ? 1 : 0));
    });
    std::puts("Type help for help.");
    while (!hasQuit_) {
      const std::optional<std::string> line = editor.read("descant> ");
      if (line) {
        attempt(*line);
      } else {
        hasQuit_ = true;
        std::puts("");
      }
    }
    return Success;
  }

  // Goes on after a bad line, and returns the worst outcome.
  int readPipe() {
    int worst = Success;
    for (std::string line; !hasQuit_ && worst != Unanswered && std::getline(std::cin, line);) {
      worst = std::max(worst, attempt(line));
    }
    return worst;
  }

 private:
  int attempt(std::string_view line) {
    try {
      return obey(line);
    } catch (const BadInput& error) {
      complain(error.what());
      return BadUsage;
    } catch (const NoAnswer& error) {
      complain(error.what());
      connection_.reset();
      return Unanswered;
    }
  }

  int obey(std::string_view line) {
    if (line.find('\0') != std::string_view::npos) throw BadInput("the input must be UTF-8 text");
    std::string_view rest = line;
    const std::string_view word = takeWord(rest);
    if (word == "get") return send(makeQuery(trim(rest)));
    if (word == "status") return send({"/status", {}});
    if (word == "quit" || word == "exit") {
      hasQuit_ = true;
    } else if (word == "help") {
      std::fputs(kReplHelp, stdout);
    } else if (!word.empty() && !word.starts_with('#')) {
      return send(parseMessage(word == "send" ? rest : line));
    }
    return Success;
  }

  int send(const OscMessage& message) { return exchange(options_, liveConnection(), message); }

  // A daemon that has restarted since the last line is joined again.
  Connection& liveConnection() {
    Printer printer(options_);
    try {
      while (connection_) {
        const std::optional<OscMessage> message = connection_->receive(Clock::now());
        if (!message) return *connection_;
        printer(*message);
      }
    } catch (const NoAnswer&) {
      connection_.reset();
    }
    return connection_.emplace(options_, Transport::Tcp);
  }

  const Options& options_;
  std::optional<Connection> connection_;
  bool hasQuit_ = false;
};

}  // namespace

int repl(const Options& options) {
  Repl loop(options);
  return isatty(STDIN_FILENO) != 0 ? loop.readTerminal() : loop.readPipe();
}

}  // namespace descant::ctl
