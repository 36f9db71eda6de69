#include "options.h"

#include <getopt.h>

#include <array>
#include <cmath>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

constexpr auto kFlags = std::to_array<option>({
    {"host", required_argument, nullptr, 'H'},
    {"port", required_argument, nullptr, 'p'},
    {"timeout", required_argument, nullptr, 't'},
    {"json", no_argument, nullptr, 'j'},
    {"norm", no_argument, nullptr, 'n'},
    {"ignore-programs", no_argument, nullptr, 'i'},
    {"help", no_argument, nullptr, 'h'},
    {"version", no_argument, nullptr, 'V'},
    {},
});

// A negative number is an argument, even a mistyped one.
bool isFlag(std::string_view word) {
  return word.size() > 1 && word[0] == '-' && word.find_first_of("0123456789.") != 1;
}

int parsePort(std::string_view text) {
  const double port = parseNumber(text).value_or(0);
  if (port < 1 || port > 65535 || port != std::floor(port)) {
    throw BadInput("--port must be from 1 to 65535, not \"{}\"", printable(text));
  }
  return static_cast<int>(port);
}

std::chrono::duration<double> parseTimeout(std::string_view text) {
  const double seconds = parseNumber(text).value_or(0);
  if (seconds < 0.001 || seconds > 3600) {
    throw BadInput("--timeout must be from 0.001 to 3600 seconds, not \"{}\"", printable(text));
  }
  return std::chrono::duration<double>(seconds);
}

}  // namespace

Options parseOptions(int count, char** arguments) {
  Options options;
  while (optind < count) {
    const std::string_view word = arguments[optind];
    if (!isFlag(word)) {
      options.words.emplace_back(arguments[optind++]);
      continue;
    }
    if (word == "--") {
      options.words.insert(options.words.end(), arguments + optind + 1, arguments + count);
      break;
    }
    switch (getopt_long(count, arguments, "+:h", kFlags.data(), nullptr)) {
      case 'H':
        options.host = optarg;
        break;
      case 'p':
        options.port = parsePort(optarg);
        break;
      case 't':
        options.timeout = parseTimeout(optarg);
        break;
      case 'j':
        options.isJson = true;
        break;
      case 'n':
        options.isNormal = true;
        break;
      case 'i':
        options.ignoresPrograms = true;
        break;
      case 'h':
        return {.words = {"help"}};
      case 'V':
        return {.words = {"version"}};
      case ':':
        throw BadInput("{} needs a value", printable(word));
      default:
        throw BadInput("unknown option {}; see descantctl --help", printable(word));
    }
  }
  return options;
}

}  // namespace descant::ctl
