#include "io/net/network.h"

#include <spdlog/spdlog.h>

#include <cmath>

#include "io/net/asio.h"

// clang-format off
#include <boost/asio/post.hpp>
// clang-format on

#include "control/controller.h"
#include "io/net/announcer.h"
#include "io/net/http/oscquery.h"
#include "io/net/http/website.h"
#include "io/net/osc/feedback_target.h"
#include "io/net/osc/meter_feed.h"
#include "io/net/osc/monitor.h"
#include "io/net/osc/tcp_server.h"
#include "io/net/osc/udp_server.h"
#include "io/net/sockets.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

constexpr std::chrono::milliseconds kFeedbackRound{10};

std::shared_ptr<Peer> peerOf(const OscRequest& request) {
  std::shared_ptr<Peer> peer = std::dynamic_pointer_cast<Peer>(request.client);
  if (!peer) throw BadInput("only a client on the network can ask for this");
  return peer;
}

}  // namespace

class Network::Services {
 public:
  Services(boost::asio::io_context& context, const NetworkConfig& config, Controller& controller,
           OscGateway& gateway, AudioTap& tap, Worker& worker)
      : port_(config.port),
        access_(config),
        nextRound_(context),
        subscriptions_(controller.model(), [this] { requestRound(); }),
        monitor_(context, tap),
        meters_(context, controller),
        query_(controller, config),
        website_(config, query_, controller, access_.logins()),
        connections_(context),
        hub_{context,  access_,  controller, gateway,     subscriptions_,
             monitor_, website_, worker,     connections_} {
    listen(config);
    addFeedbackTargets(config.feedback, ValueForm::Real);
    addFeedbackTargets(config.feedbackNormalised, ValueForm::Normalised);
    addCommands();
    controller.addListener(&subscriptions_);
  }

  ~Services() { hub_.controller.removeListener(&subscriptions_); }

 private:
  void listen(const NetworkConfig& config) {
    Announcer::Service service{config.name, config.port};
    service.onHostName = [this](const std::string& name) {
      boost::asio::post(hub_.context, [this, name] { access_.setAvahiHost(name); });
    };
    const std::vector<ListenAddress> addresses = listenAddresses(config);
    for (const ListenAddress& address : addresses) {
      if (!listenForUdp(address)) continue;
      if (Descriptor socket = listenTcp(address)) tcp_.emplace_back(hub_, std::move(socket));
      if (address.endpoint.isLoopback()) continue;
      (address.endpoint.isV4() ? service.overV4 : service.overV6) = true;
    }
    if (config.dirt && config.dirtPort != config.port) {
      for (const ListenAddress& address : addresses) {
        listenForUdp({address.endpoint.withPort(config.dirtPort), address.isOptional});
      }
    }
    if (config.dirt) listenForBuses(config, addresses);
    if (service.overV4 || service.overV6) announcer_.emplace(std::move(service));
  }

  // Tidal's own boot file sends /c_set to scsynth, which may well be running.
  void listenForBuses(const NetworkConfig& config, const std::vector<ListenAddress>& addresses) {
    const std::uint16_t port =
        config.dirtBusPort.value_or(config.dirtPort == kSuperDirtPort ? kScsynthPort : 0);
    if (port == 0 || port == config.port || port == config.dirtPort) return;
    try {
      for (const ListenAddress& address : addresses) {
        listenForUdp({address.endpoint.withPort(port), address.isOptional});
      }
    } catch (const BadInput& error) {
      spdlog::warn("Tidal's control buses will not move; is scsynth running? {}", error.what());
    }
  }

  bool listenForUdp(const ListenAddress& address) {
    Descriptor socket = bindUdp(address);
    if (!socket) return false;
    udp_.emplace_back(hub_.context, std::move(socket), address.endpoint, access_, hub_.gateway,
                      [this](const Endpoint& sender) {
                        for (FeedbackTarget& target : targets_) target.noticeSender(sender);
                      });
    return true;
  }

  void addFeedbackTargets(const std::vector<std::string>& targets, ValueForm form) {
    for (const std::string& target : targets) {
      targets_.emplace_back(hub_.context, target, form, port_, subscriptions_);
    }
  }

  void addCommands() {
    const auto add = [&](const char* address, std::function<void(const OscRequest&)> run) {
      hub_.controller.addCommand({.address = address, .run = std::move(run)});
    };
    add("/subscribe", [this](const OscRequest& request) {
      subscriptions_.subscribe(subscriberOf(request), ValueForm::Real, request.client);
    });
    add("/subscribe/norm", [this](const OscRequest& request) {
      subscriptions_.subscribe(subscriberOf(request), ValueForm::Normalised, request.client);
    });
    add("/unsubscribe",
        [this](const OscRequest& request) { subscriptions_.unsubscribe(*subscriberOf(request)); });
    add("/subscribe/meters",
        [this](const OscRequest& request) { meters_.start(subscriberOf(request)); });
    add("/unsubscribe/meters",
        [this](const OscRequest& request) { meters_.stop(*subscriberOf(request)); });
    add("/monitor/start", [this](const OscRequest& request) {
      const std::shared_ptr<Peer> peer = peerOf(request);
      if (peer->transport() == Transport::Udp) throw BadInput("this needs TCP or a WebSocket");
      monitor_.start(peer);
    });
    add("/monitor/stop", [this](const OscRequest& request) { monitor_.stop(*peerOf(request)); });
    hub_.controller.addCommand(PreparedCommand<bool>{
        .address = "/login",
        .prepare = std::bind_front(&Services::checkPassword, this),
        .run =
            [this](const OscRequest& request, bool isRight) {
              if (!isRight) throw BadInput("wrong password");
              const std::shared_ptr<Peer> peer = peerOf(request);
              peer->logIn(access_.logins().logIn(peer->endpoint()));
            },
    });
  }

  Preparation<bool> checkPassword(const OscRequest& request) {
    request.expectArguments(1, 1);
    const std::shared_ptr<Peer> peer = peerOf(request);
    if (peer->transport() == Transport::Udp) throw BadInput("this needs TCP or a WebSocket");
    access_.logins().countTry(peer->endpoint());
    return {.job = [this, given = toText(request.arguments()[0])] {
      return access_.logins().isPassword(given);
    }};
  }

  // The sender itself, or a UDP port at its address: nobody can direct feedback at a third party.
  std::shared_ptr<Peer> subscriberOf(const OscRequest& request) {
    request.expectArguments(0, 1);
    std::shared_ptr<Peer> peer = peerOf(request);
    if (request.arguments().empty()) return peer;
    const double port = std::round(toNumber(request.arguments()[0]));
    if (port < 1 || port > 65535) throw BadInput("a port is 1 to 65535");
    const Endpoint to = peer->endpoint().withPort(static_cast<std::uint16_t>(port));
    if (to.isLocalhost() && to.port == port_) throw BadInput("{} is Descant's own port", to.port);
    if (peer->transport() == Transport::Udp && to == peer->endpoint()) return peer;
    return serverFor(to).peerAt(to);
  }

  // A socket bound to loopback cannot reach another machine.
  UdpServer& serverFor(const Endpoint& to) {
    UdpServer* best = nullptr;
    for (UdpServer& server : udp_) {
      if (server.local().isV4() != to.isV4()) continue;
      if (server.local().isLoopback() == to.isLoopback()) return server;
      if (!best) best = &server;
    }
    if (!best) throw BadInput("no UDP socket can reach {}", to.text());
    return *best;
  }

  // The first change after a quiet time goes out at once, and later ones are gathered.
  void requestRound() {
    isRoundWanted_ = true;
    if (!nextRound_.isSet()) nextRound_.set({}, [this] { runRound(); });
  }

  void runRound() {
    if (!isRoundWanted_) return;
    isRoundWanted_ = subscriptions_.flush();
    nextRound_.set(kFeedbackRound, [this] { runRound(); });
  }

  std::uint16_t port_;
  AccessRules access_;
  Timeout nextRound_;
  bool isRoundWanted_ = false;
  Subscriptions subscriptions_;
  Monitor monitor_;
  MeterFeed meters_;
  OscQuery query_;
  Website website_;
  Connections connections_;
  Hub hub_;
  std::deque<FeedbackTarget> targets_;
  std::deque<UdpServer> udp_;
  std::deque<TcpServer> tcp_;
  std::optional<Announcer> announcer_;
};

Network::Network(boost::asio::io_context& context, const NetworkConfig& config,
                 Controller& controller, OscGateway& gateway, AudioTap& tap, Worker& worker)
    : services_(std::make_unique<Services>(context, config, controller, gateway, tap, worker)) {}

Network::~Network() = default;

}  // namespace descant
