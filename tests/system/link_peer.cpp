// A second peer for test_link.py. It reads a command a line, and answers each with its number of
// peers, its tempo, whether it plays, and its beat at a time of CLOCK_MONOTONIC in seconds.
#include <ableton/Link.hpp>
#include <iostream>

int main() try {
  ableton::Link link(120);
  link.enableStartStopSync(true);
  link.enable(true);
  std::string command;
  for (double value = 0; std::cin >> command >> value;) {
    auto session = link.captureAppSessionState();
    const auto now = link.clock().micros();
    const std::chrono::duration<double> steady =
        std::chrono::steady_clock::now().time_since_epoch();
    if (command == "tempo") session.setTempo(value, now);
    if (command == "play") session.setIsPlaying(value != 0, now);
    if (command != "ask") link.commitAppSessionState(session);
    std::cout << std::fixed << link.numPeers() << ' ' << session.tempo() << ' '
              << session.isPlaying() << ' ' << session.beatAtTime(now, 4) << ' ' << steady.count()
              << std::endl;
  }
} catch (const std::exception&) {
  return 1;
}
