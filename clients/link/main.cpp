// descant-link: joins an Ableton Link session, and tells a daemon of it over OSC. It is a program
// of its own because Link is under the GPL.
#include <CLI/CLI.hpp>
#include <cstdio>
#include <thread>

#include "follower.h"

namespace {

[[noreturn]] void follow(const descant::ctl::Options& options, double extraLatency) {
  ableton::Link link(120);
  link.enableStartStopSync(true);
  link.setNumPeersCallback(
      [](std::size_t peers) { std::fprintf(stderr, "descant-link: peers: %zu\n", peers); });

  std::string complaint;
  for (;; std::this_thread::sleep_for(std::chrono::seconds(1))) {
    try {
      descant::LinkFollower follower(link, options, extraLatency);
      complaint.clear();
      follower.run();
    } catch (const descant::ctl::NoAnswer& error) {
      link.enable(false);
      if (std::exchange(complaint, error.what()) != error.what()) {
        std::fprintf(stderr, "descant-link: %s\n", error.what());
      }
    }
  }
}

}  // namespace

int main(int count, char** arguments) try {
  descant::ctl::Options options;
  double milliseconds = 0;
  CLI::App app("Keeps descantd in step with an Ableton Link session.", "descant-link");
  app.add_option("--port", options.port, "The daemon's port (7770)")->check(CLI::Range(1, 65535));
  app.add_option("--latency", milliseconds, "Milliseconds of delay that JACK does not know of (0)")
      ->check(CLI::Range(-1000.0, 1000.0));
  try {
    app.parse(count, arguments);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : descant::ctl::BadUsage;
  }
  follow(options, milliseconds / 1000);
} catch (const std::exception& error) {
  std::fprintf(stderr, "descant-link: %s\n", error.what());
  return 1;
}
