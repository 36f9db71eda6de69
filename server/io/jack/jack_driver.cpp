#include "io/jack/jack_driver.h"

#include <jack/jack.h>

#include "control/clocks/frame_clock.h"
#include "io/jack/jack_client.h"
#include "io/service/log.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kJackRetryInterval{250};
constexpr milliseconds kJackCheckInterval{100};
constexpr milliseconds kQuietJackInterval{1000};  // unless there is news
constexpr milliseconds kFirstCycleInterval{2};
// Counted in pauses and not by the clock, so that being suspended does not look like a stall.
constexpr milliseconds kJackStallTime{2000};
constexpr double kUnresponsiveSeconds = 8;

constexpr const char* kStalled = "the server has stopped asking for sound";
constexpr const char* kNewRate = "the rate has changed";

}  // namespace

JackDriver::JackDriver(const Config& config, JackConnections& connections, FrameClock& clock,
                       AudioTap& tap, Listener listener)
    : name_(config.network.name),
      config_(config.jack),
      settings_{.voices = config.voices,
                .simd = config.simd,
                .outputs = config.outputs,
                .threads = config.threads.value_or(automaticThreads())},
      choosesThreads_(!config.threads),
      clock_(clock),
      tap_(tap),
      listener_(std::move(listener)),
      connections_(connections),
      heartbeat_(steadySeconds()),
      thread_(std::async(std::launch::async, [this] { run(); })) {}

JackDriver::~JackDriver() { stop_.raise(); }

bool JackDriver::isResponsive() const {
  return steadySeconds() - heartbeat_ < kUnresponsiveSeconds;
}

bool JackDriver::stop() {
  stop_.raise();
  return thread_.wait_for(std::chrono::seconds(3)) == std::future_status::ready;
}

bool JackDriver::pause(milliseconds time, const Flag* news) {
  heartbeat_ = steadySeconds();
  return !stop_.wait(time, news);
}

void JackDriver::run() {
  do {
    try {
      play();
    } catch (const std::exception& error) {
      if (std::exchange(complaint_, error.what()) != error.what()) {
        logWarning("waiting for JACK: {}", complaint_);
      }
    }
  } while (pause(kJackRetryInterval));
}

void JackDriver::play() {
  JackClient client(name_, config_.server, settings_.outputs);
  client.activate();
  if (!awaitFirstCycle(client)) return;
  connections_.beginServer(config_.connect);

  // A new rate gets a new engine within the same client. Joining again would not do: on PipeWire
  // the rate may depend on our connections, and so change after every join.
  std::shared_ptr<JackStream> stream;
  const char* failure = nullptr;
  do {
    client.play(nullptr);  // a new stream restarts the clock, which the old one must have left
    settings_.rate = client.rate();
    stream =
        std::make_shared<JackStream>(client.handle(), settings_, choosesThreads_, clock_, tap_);
    client.play(stream);
    failure = supervise(client, stream);
    listener_(nullptr);
  } while (failure == kNewRate);
  if (failure == nullptr) return;

  // Closing would cancel an audio thread that is stuck in the engine, and hide that.
  const StreamMeters& meters = stream->meters();
  const std::uint64_t begun = meters.cyclesBegun;
  if (stop_.wait(kJackCheckInterval)) return;
  if (meters.cyclesDone < begun) logError("the audio thread is stuck");
  while (meters.cyclesDone < begun && !stop_.wait(kJackCheckInterval)) {
  }
  throw BadInput("{}", failure);
}

// Returns false on being stopped.
bool JackDriver::awaitFirstCycle(const JackClient& client) {
  for (milliseconds waited{0}; !client.hasRun(); waited += kFirstCycleInterval) {
    if (client.failure() != nullptr) throw BadInput("{}", client.failure());
    if (waited > kJackStallTime) throw BadInput("{}", kStalled);
    if (!pause(kFirstCycleInterval)) return false;
  }
  return true;
}

// Returns what went wrong, or null on being stopped.
const char* JackDriver::supervise(JackClient& client, const std::shared_ptr<JackStream>& stream) {
  StreamMeters& meters = stream->meters();
  std::uint64_t cycles = 0;
  milliseconds stalled{0};
  bool isUnsettled = true;  // the connections need another look
  bool isQuiet = false;
  for (;;) {
    const milliseconds usual = cycles == 0 ? kFirstCycleInterval : kJackCheckInterval;
    const milliseconds interval = isQuiet ? kQuietJackInterval : usual;
    if (!pause(interval, isQuiet ? &client.news() : nullptr)) return nullptr;
    const bool hasNews = client.news().lower();
    if (client.failure() != nullptr) return client.failure();
    if (client.rate() != settings_.rate) return kNewRate;
    if (std::exchange(isQuiet, false) && hasNews) {
      listener_(stream);
      continue;
    }
    const std::uint64_t before = std::exchange(cycles, meters.cyclesDone);
    stalled = cycles == before ? stalled + interval : milliseconds{0};
    if (stalled > kJackStallTime) return kStalled;
    if (cycles == before) continue;

    // JACK tells of a change before it shows, so each is looked at twice.
    const bool hasChanged = client.hasGraphChanged();
    if (hasChanged || isUnsettled) {
      isUnsettled = connections_.update(client.handle(), client.ports()) || hasChanged;
    }
    const bool hasMidiChanged = client.meterConnections(meters);
    if (before == 0) {
      logInfo("playing through JACK as {}: {} Hz, period {}", jack_get_client_name(client.handle()),
              settings_.rate, meters.period.load());
      complaint_.clear();
    }
    isQuiet = before > 0 && !isUnsettled && !hasNews && !hasMidiChanged;
    if (!isQuiet) listener_(stream);
  }
}

}  // namespace descant
