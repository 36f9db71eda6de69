#include "io/jack/engine_link.h"

#include <algorithm>
#include <limits>

#include "io/service/log.h"

namespace descant {
namespace {

// All in seconds.
constexpr double kBusyPollInterval = 0.001;
constexpr double kMidiOutPollInterval = 0.002;
constexpr double kJackMidiPollInterval = 0.003;
constexpr double kQuietMidiPollInterval = 0.025;
constexpr double kSlowPollInterval = 0.2;
constexpr double kLull = 2;  // after which no more is expected
constexpr double kWorstPollDelay = 0.03;
constexpr double kArrivalMargin = 0.002;  // for the control thread to wake, and an engine tick
constexpr double kShedWarningInterval = 5;

std::int32_t statusCount(std::uint64_t count) {
  return std::min<std::uint64_t>(count, std::numeric_limits<std::int32_t>::max());
}

}  // namespace

EngineLink::EngineLink(EventLoop& loop, Controller& controller, const FrameClock& clock,
                       SimdPath simd)
    : loop_(loop), controller_(controller), clock_(clock), simd_(simd), timer_(loop, [this] {
        poll();
      }) {}

void EngineLink::attach(std::shared_ptr<JackStream> stream) {
  if (stream == stream_) return requestPoll();
  earlier_ = totals();
  controller_.attach(stream ? &stream->engine() : nullptr);
  stream_ = std::move(stream);
  period_ = 0;
  lastArrival_ = kAtOnce;
  if (stream_) readMeters();
  requestPoll();
}

void EngineLink::requestPoll() {
  lastActivity_ = steadySeconds();
  requestOnePoll();
}

void EngineLink::requestOnePoll() {
  if (std::exchange(isPollRequested_, true)) return;
  loop_.post([this] {
    isPollRequested_ = false;
    poll();
    if (controller_.isWaiting()) lastActivity_ = steadySeconds();
  });
}

Frame EngineLink::frameForArrival(double time) {
  if (!stream_) return kAtOnce;
  lastArrival_ = std::max(lastArrival_, clock_.frameAt(time + kArrivalMargin) + period_);
  return lastArrival_;
}

void EngineLink::poll() {
  if (stream_) readMeters();
  controller_.poll();
  if (!stream_) return;
  if (const auto seconds = secondsToNextPoll()) timer_.fireWithin(*seconds);
}

void EngineLink::readMeters() {
  StreamMeters& meters = stream_->meters();
  const double now = steadySeconds();
  if (const std::uint32_t period = meters.period; std::exchange(period_, period) != period) {
    const Frame delay = kWorstPollDelay * stream_->engine().settings().rate;
    controller_.setLookahead(period + std::max<Frame>(period, delay));
  }
  if (meters.hasHeardMidi.exchange(false)) lastJackMidi_ = now;
  if (const int receivers = meters.midiReceivers;
      std::exchange(midiReceivers_, receivers) < receivers) {
    controller_.announceMidiOutput();
  }
  if (stream_->engine().status().voices > 0 || controller_.nextDue() != kNever) lastActivity_ = now;
  // JACK merges its senders, so what each one held is not known. The last events of the one that
  // left may be in the cycle that runs now or in the next.
  if (meters.hasLostMidi.exchange(false)) {
    const Frame frame = stream_->engine().now() + 3 * period_;
    stream_->engine().send({.frame = frame, .sender = kJackMidiSender}, ReleaseSender{});
    stream_->engine().flush();
  }
  if (const auto shed = totals().shed;
      shed > reportedShed_ && now - lastShedWarning_ > kShedWarningInterval) {
    logWarning("overload: {} voices were shed", shed - std::exchange(reportedShed_, shed));
    lastShedWarning_ = now;
  }
}

std::optional<double> EngineLink::secondsToNextPoll() const {
  if (controller_.isWaiting()) return kBusyPollInterval;
  // What the engine sends reaches the sequencer by way of this thread.
  const Model& model = controller_.model();
  if (model.number(0, param::server<"midi_out/clock">()) != 0) return kMidiOutPollInterval;
  if (model.number(0, param::server<"midi_out/controllers">()) != 0 &&
      steadySeconds() - lastActivity_ < kLull) {
    return kMidiOutPollInterval;
  }
  const bool hasMidiSender = stream_->meters().hasMidiSender;
  double longest = hasMidiSender ? kQuietMidiPollInterval : kSlowPollInterval;
  if (steadySeconds() - lastJackMidi_ < kLull) longest = kJackMidiPollInterval;
  const Frame due = controller_.nextDue();
  if (due == kNever) {
    const bool isIdle = !hasMidiSender && steadySeconds() - lastActivity_ > kLull;
    return isIdle ? std::nullopt : std::optional(longest);
  }

  // The engine passes a frame at the start of the cycle that holds it. After a dropout it will
  // catch up with the clock, so that is the one to ask.
  return std::clamp(clock_.timeOf(due - period_) - steadySeconds(), kBusyPollInterval, longest);
}

std::optional<std::uint64_t> EngineLink::jackMidiEvents() const {
  if (!stream_ || !stream_->meters().hasMidiSender) return std::nullopt;
  return stream_->meters().midiEvents.load();
}

EngineLink::Totals EngineLink::totals() const {
  if (!stream_) return earlier_;
  const EngineStatus engine = stream_->engine().status();
  return {earlier_.xruns + stream_->meters().xruns, earlier_.late + engine.late,
          earlier_.dropped + engine.dropped, earlier_.shed + engine.shed};
}

OscMessage EngineLink::status() const {
  OscMessage reply{"/status/reply"};
  const auto add = [&](const char* key, OscValue value) {
    reply.arguments.emplace_back(std::string(key));
    reply.arguments.push_back(std::move(value));
  };
  const Totals counts = totals();
  add("version", std::string(DESCANT_VERSION));
  add("audio", std::string(stream_ ? "running" : "waiting"));
  add("rate", statusCount(stream_ ? stream_->engine().settings().rate : 0));
  add("period", statusCount(stream_ ? stream_->meters().period.load() : 0));
  add("voices", statusCount(stream_ ? stream_->engine().status().voices : 0));
  add("load", stream_ ? stream_->meters().load.load() : 0.0F);
  add("xruns", statusCount(counts.xruns));
  add("late", statusCount(counts.late));
  add("dropped", statusCount(counts.dropped + controller_.dropped()));
  add("simd", std::string(simdPathName(simd_)));
  add("shed", statusCount(counts.shed));
  add("connected", statusCount(stream_ ? stream_->meters().connectedOutputs.load() : 0));
  return reply;
}

std::int32_t EngineLink::threads() const {
  return statusCount(stream_ ? stream_->meters().threads.load() : 0);
}

std::string EngineLink::summary() const {
  if (!stream_) return "Waiting for JACK";
  const Totals counts = totals();
  return fmt::format("Playing at {} Hz, period {}{}; {} xruns, {} voices shed",
                     stream_->engine().settings().rate, period_,
                     stream_->meters().connectedOutputs > 0 ? "" : ", connected to nothing",
                     counts.xruns, counts.shed);
}

}  // namespace descant
