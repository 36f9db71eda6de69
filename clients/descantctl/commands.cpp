#include "commands.h"

#include <cstdio>

#include "addresses.h"
#include "printer.h"
#include "protocol/osc/pattern.h"

namespace descant::ctl {

int exchange(const Options& options, Connection& connection, const OscMessage& message) {
  Printer printer(options);
  connection.send(message);
  connection.sync(std::ref(printer));
  return printer.exitCode();
}

// The subscription ends with the connection, however this program ends.
int watch(const Options& options, const std::string& pattern) {
  const std::string address = pattern.starts_with('/') ? pattern : '/' + pattern;
  if (!pattern.empty() && !isPattern(address)) checkAddress(address);
  const Pattern wanted(address);
  Printer printer(options);
  const auto show = [&](const OscMessage& message) {
    const AddressPieces pieces = splitAddress(message.address);
    const bool isWanted = pattern.empty() || wanted.matches(message.address) ||
                          wanted.matches(std::string(pieces.part).append(pieces.rest)) ||
                          (pieces.part == "/part/1" && wanted.matches(pieces.rest));
    if (isWanted || message.address == "/error") printer(message);
  };
  Connection connection(options, Transport::Tcp);
  connection.send(OscMessage{options.isNormal ? "/subscribe/norm" : "/subscribe", {}});
  connection.sync(show);
  while (printer.exitCode() == Success && std::ferror(stdout) == 0) {
    // Asking after a silence is what notices a daemon that has lost its power or its cable.
    if (const auto message = connection.receive(Clock::now() + std::chrono::seconds(10))) {
      show(*message);
    } else {
      connection.sync(show);
    }
  }
  return printer.exitCode();
}

}  // namespace descant::ctl
