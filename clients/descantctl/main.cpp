#include <cstdio>

#include "addresses.h"
#include "commands.h"
#include "completion.h"
#include "printer.h"
#include "protocol/bad_input.h"
#include "protocol/osc/pattern.h"
#include "protocol/score/score_line.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

constexpr const char* kUsage = R"(Usage: descantctl [OPTION]... COMMAND

Commands:
  send ADDRESS [ARG]...  send a message: send /note/play c4 100 0.5
  get PATTERN            print parameters: get '/op/*/ratio'
  status                 print the state of the daemon
  watch [PATTERN]        print the parameters, and then every change
  play FILE              play a score or MIDI file; - is standard input
  repl                   type messages, with history and completion
  password [CONFIG]      set the password, and open the daemon to the network

Options:
  --host HOST            where descantd runs (localhost)
  --port PORT            its port (7770)
  --timeout SECONDS      how long to wait for an answer (3)
  --json                 print a JSON object a line
  --norm                 watch values as 0..1
  --ignore-programs      play with the parts' present sounds
  -h, --help             print this
  --version              print the version

Exit status: 0 done, 1 refused by the daemon, 2 bad usage or file, 3 no answer.
)";

int exchangeOnce(const Options& options, const OscMessage& message) {
  const bool mayAnswerAtLength = isPattern(message.address) || message.address.ends_with("/list");
  Connection connection(options, mayAnswerAtLength ? Transport::Tcp : Transport::Udp);
  return exchange(options, connection, message);
}

OscMessage messageFromWords(std::span<const std::string> words) {
  if (!words[0].starts_with('/')) {
    throw BadInput("\"{}\" is not an address, which starts with /", printable(words[0]));
  }
  OscMessage message{words[0], {}};
  for (const std::string& word : words.subspan(1)) message.arguments.push_back(parseWord(word));
  return message;
}

int runCommand(const Options& options) {
  if (options.words.empty()) throw BadInput("a command is missing; see descantctl --help");
  const std::string& command = options.words[0];
  const auto words = std::span(options.words).subspan(1);
  const auto is = [&](std::string_view name, std::size_t least, std::size_t most,
                      std::string_view synopsis = "") {
    if (command != name) return false;
    if (words.size() >= least && words.size() <= most) return true;
    throw BadInput("usage: descantctl {}{}", name, synopsis);
  };
  if (is("send", 1, SIZE_MAX, " ADDRESS [ARG]...")) {
    return exchangeOnce(options, messageFromWords(words));
  }
  if (is("get", 1, 1, " PATTERN (in quotes)")) return exchangeOnce(options, makeQuery(words[0]));
  if (is("status", 0, 0)) return exchangeOnce(options, {"/status", {}});
  if (is("watch", 0, 1, " [PATTERN]")) return watch(options, words.empty() ? "" : words[0]);
  if (is("play", 1, 1, " FILE")) return play(options, words[0]);
  if (is("repl", 0, 0)) return repl(options);
  if (is("password", 0, 1, " [CONFIG]")) return setPassword(words.empty() ? "" : words[0]);
  if (command == "complete") {
    for (const std::string& match : completeMessage(options, words)) {
      std::puts(printable(match, std::string::npos).c_str());
    }
  } else if (command == "help") {
    std::fputs(kUsage, stdout);
  } else if (command == "version") {
    std::puts("descantctl " DESCANT_VERSION);
  } else {
    throw BadInput("unknown command \"{}\"; see descantctl --help", printable(command));
  }
  return Success;
}

}  // namespace
}  // namespace descant::ctl

int main(int count, char** arguments) {
  using namespace descant::ctl;
  std::setvbuf(stdout, nullptr, _IOLBF, 0);  // so that a pipe gets each change as it happens
  try {
    const int code = runCommand(parseOptions(count, arguments));
    if (std::ferror(stdout) == 0) return code;
    complain("the output could not be written");
    return BadUsage;
  } catch (const NoAnswer& error) {
    complain(error.what());
    return Unanswered;
  } catch (const std::exception& error) {
    complain(error.what());
    return BadUsage;
  }
}
