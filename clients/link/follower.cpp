#include "follower.h"

#include "protocol/osc/arguments.h"
#include "protocol/osc/timetag.h"

namespace descant {
namespace {

constexpr std::chrono::milliseconds kInterval{100};
constexpr int kIntervalsToStatus = 10;
constexpr double kLeadSeconds = 0.05;  // how long before its time a position is sent
constexpr double kQuantum = 4;         // beats in a bar

}  // namespace

LinkFollower::LinkFollower(ableton::Link& link, const ctl::Options& options, double extraLatency)
    : link_(link), connection_(options, ctl::Transport::Tcp), extraLatency_(extraLatency) {}

void LinkFollower::run() {
  const ctl::Listener listener = [this](const OscMessage& message) { take(message); };
  for (int count = 0;; count = (count + 1) % kIntervalsToStatus) {
    if (count == 0) {
      connection_.send(OscMessage{"/status", {}});
      // Alone, it has the daemon's tempo for whoever joins.
      if (link_.numPeers() == 0) connection_.send(OscMessage{"/tempo", {}});
      connection_.sync(listener);
      link_.enable(true);
    }
    if (link_.numPeers() > 0) describeSession();
    const auto next = ctl::Clock::now() + kInterval;
    while (const auto message = connection_.receive(next)) take(*message);
  }
}

// The beat that belongs to a frame is the one at which it will be heard.
void LinkFollower::describeSession() {
  auto session = link_.captureAppSessionState();
  const bool isPlaying = session.isPlaying();
  if (!std::exchange(wasPlaying_, isPlaying) && isPlaying) {
    session.requestBeatAtStartPlayingTime(0, kQuantum);
    link_.commitAppSessionState(session);
  }

  const auto now = link_.clock().micros();
  const Timetag time = addSeconds(toTimetag(std::chrono::system_clock::now()), kLeadSeconds);
  const std::chrono::duration<double> ahead(kLeadSeconds + latency_ + extraLatency_);
  const double beat =
      session.beatAtTime(now + std::chrono::round<std::chrono::microseconds>(ahead), kQuantum);
  connection_.send(OscBundle{time, {{"/link/follow", {beat, session.tempo(), isPlaying ? 1 : 0}}}});
}

void LinkFollower::take(const OscMessage& message) {
  const std::vector<OscValue>& arguments = message.arguments;
  if (arguments.empty()) return;
  if (message.address == "/status/reply") {
    for (std::size_t n = 0; n + 1 < arguments.size(); n += 2) {
      if (toText(arguments[n]) == "latency") latency_ = toNumber(arguments[n + 1]);
    }
  } else if (message.address == "/link/playing") {
    setPlaying(toNumber(arguments[0]) != 0);
  } else if (message.address == "/link/tempo" ||
             (message.address == "/tempo" && link_.numPeers() == 0)) {
    auto session = link_.captureAppSessionState();
    session.setTempo(toNumber(arguments[0]), link_.clock().micros());
    link_.commitAppSessionState(session);
  } else if (message.address == "/error") {
    std::fprintf(stderr, "descant-link: %s\n", describe(message).c_str());
  }
}

void LinkFollower::setPlaying(bool isPlaying) {
  auto session = link_.captureAppSessionState();
  session.setIsPlaying(isPlaying, link_.clock().micros());
  link_.commitAppSessionState(session);
}

}  // namespace descant
