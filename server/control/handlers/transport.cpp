// The transport's commands, and following an Ableton Link session.
#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>

#include "control/handlers/handlers.h"
#include "engine/engine_handle.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

constexpr double kLastBeat = 1e9;
constexpr double kLongestLinkGap = 1;      // seconds
constexpr std::size_t kMostProposals = 8;  // that may be on their way through a session

double toBeat(const OscValue& value) {
  const double beat = toNumber(value);
  if (std::abs(beat) > kLastBeat) throw BadInput("a beat is at most {} from 0", kLastBeat);
  return beat;
}

// Link keeps a tempo in whole microseconds a beat.
bool isSameTempo(double one, double other) { return std::abs(one / other - 1) < 1e-4; }

class TransportHandler {
 public:
  explicit TransportHandler(ControlServices& services) : services_(services) {}

  void start(const OscRequest& request) {
    move(request, MoveTransport::Kind::Locate);
    resume(request);
  }

  void resume(const OscRequest& request) {
    move(request, MoveTransport::Kind::Continue);
    playsForLink_ = true;
  }

  void stop(const OscRequest& request) {
    move(request, MoveTransport::Kind::Stop);
    playsForLink_ = false;
  }

  void beat(const OscRequest& request) {
    request.expectArguments(0, 1);
    if (!request.arguments().empty()) {
      return move(request, MoveTransport::Kind::Locate, toBeat(request.arguments()[0]));
    }
    services_.queries.ask<QueryTransport>(request, [](const EngineAnswer& answer) {
      return std::vector<OscValue>{static_cast<float>(answer.position)};
    });
  }

  void isRunning(const OscRequest& request) {
    services_.queries.ask<QueryTransport>(request, [](const EngineAnswer& answer) {
      return std::vector<OscValue>{answer.isRunning ? 1 : 0};
    });
  }

  // What has changed in the session is taken; what has changed here is sent to it.
  void followLink(const OscRequest& request) {
    request.expectArguments(3, 3);
    const double position = toBeat(request.arguments()[0]);
    const double tempo = toNumber(request.arguments()[1]);
    const bool isPlaying = toNumber(request.arguments()[2]) != 0;
    if (tempo <= 0) throw BadInput("a tempo is above 0");

    const auto source = transportSourceOf(services_.changes.modelAt(request.frame));
    if (source != TransportSource::Auto && source != TransportSource::Link) return session_.reset();
    const EngineHandle* engine = services_.feed.engine();
    if (engine == nullptr) return session_.reset();
    const Frame frame = request.frame == kAtOnce ? engine->now() : request.frame;
    // Whoever joins takes the session as it is.
    if (!session_ ||
        std::abs(frame - session_->heardAt) > kLongestLinkGap * engine->settings().rate) {
      session_ = LinkSession();
      playsForLink_.reset();
    }
    session_->heardAt = frame;

    if (agreeOnTempo(request, tempo))
      services_.feed.send(contextOf(request), LockBeat{position, frame});
    const std::optional<bool> wanted = std::exchange(playsForLink_, std::nullopt);
    const bool hasChanged = std::exchange(session_->isPlaying, isPlaying) != isPlaying;
    // A change in the session may be the echo of an earlier wish of ours, so a new wish comes
    // first.
    if (wanted && *wanted != isPlaying) {
      request.client->send({"/link/playing", {*wanted ? 1 : 0}});
    } else if (hasChanged) {
      move(request, isPlaying ? MoveTransport::Kind::Run : MoveTransport::Kind::Stop);
    }
  }

 private:
  struct LinkSession {
    Frame heardAt = 0;
    double tempo = 0;  // as last heard
    bool isPlaying = false;
    std::deque<double> proposals;
  };

  void move(const OscRequest& request, MoveTransport::Kind kind, double position = 0) {
    services_.feed.send(contextOf(request), MoveTransport{kind, position});
  }

  // False while the session has yet to take ours, or is out of our range.
  bool agreeOnTempo(const OscRequest& request, double heard) {
    const Parameter& tempo = parameters()[param::server<"tempo">()];
    const float own = services_.changes.modelAt(request.frame).number(0, tempo.id);
    std::deque<double>& proposals = session_->proposals;
    const bool hasChanged = !isSameTempo(std::exchange(session_->tempo, heard), heard);
    const bool isOurs =
        std::ranges::any_of(proposals, [&](double each) { return isSameTempo(each, heard); });

    if (hasChanged && !isOurs) {
      services_.editor.updateNumber({0, request.frame}, tempo, tempo.constrain(heard));
    } else if (!isSameTempo(own, tempo.constrain(heard))) {
      if (proposals.size() == kMostProposals) proposals.pop_front();
      proposals.push_back(own);
      request.client->send({"/link/tempo", {own}});
      return false;
    }
    proposals.clear();
    return isSameTempo(tempo.constrain(heard), heard);
  }

  ControlServices& services_;
  std::optional<LinkSession> session_;
  std::optional<bool> playsForLink_;  // a start or a stop that the session has yet to hear of
};

}  // namespace

TransportSource transportSourceOf(const Model& model) {
  return static_cast<TransportSource>(model.number(0, param::server<"transport/source">()));
}

void addTransportCommands(ControlServices& services) {
  const auto handler = std::make_shared<TransportHandler>(services);
  const auto add = [&](std::string_view address, auto run) {
    services.commands.add({address, std::bind_front(run, handler)});
  };
  add("/transport/start", &TransportHandler::start);
  add("/transport/stop", &TransportHandler::stop);
  add("/transport/continue", &TransportHandler::resume);
  add("/transport/beat", &TransportHandler::beat);
  add("/transport/running", &TransportHandler::isRunning);
  add("/link/follow", &TransportHandler::followLink);
}

}  // namespace descant
