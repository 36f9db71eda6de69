#include "io/net/osc/feedback_target.h"

#include "io/net/osc/udp_server.h"
#include "io/net/sockets.h"
#include "io/service/log.h"
#include "protocol/bad_input.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::chrono::seconds kLookupInterval{10};
constexpr std::chrono::seconds kGreetingInterval{10};  // some senders take a new port each time

}  // namespace

class FeedbackTarget::Receiver : public Peer {
 public:
  explicit Receiver(const Endpoint& endpoint)
      : Peer(Transport::Udp, endpoint), socket_(openUdp(endpoint)) {}

  void send(const OscMessage& message) override {
    const std::vector<std::uint8_t> packet = encodeMessage(message);
    SocketAddress to = endpoint().toSocketAddress();
    sendto(socket_.number(), packet.data(), packet.size(), 0, to.get(), to.size);
  }

  std::size_t room() const override { return kDatagramsPerRound; }

  bool speaksAs(const Client& client) const override {
    const auto* peer = dynamic_cast<const Peer*>(&client);
    return peer && peer->transport() != Transport::WebSocket && sendsFrom(peer->endpoint());
  }

  // An app sends from a port that we cannot know. On another device its address will do; on this
  // one that would take in every local program.
  bool sendsFrom(const Endpoint& from) const {
    return from.address == endpoint().address &&
           (from.port == endpoint().port || !from.isLocalhost());
  }

 private:
  Descriptor socket_;
};

FeedbackTarget::FeedbackTarget(boost::asio::io_context& context, const std::string& target,
                               ValueForm form, std::uint16_t ownPort, Subscriptions& subscriptions)
    : form_(form),
      ownPort_(ownPort),
      subscriptions_(subscriptions),
      lookup_(context),
      retry_(context) {
  checkFeedbackTarget(target);
  name_ = HostAndPort::parse(trim(target)).value_or(HostAndPort{});
  const std::optional<Endpoint> endpoint =
      Endpoint::parse(name_.host == "localhost" ? "127.0.0.1" : name_.host, name_.port.value_or(0));
  if (!endpoint) {
    lookUp();
  } else if (isOurs(*endpoint)) {
    throw BadInput("the feedback target '{}' is Descant's own port", printable(target));
  } else {
    connect(*endpoint);
  }
}

void FeedbackTarget::noticeSender(const Endpoint& sender) {
  const auto now = std::chrono::steady_clock::now();
  if (!receiver_ || !receiver_->sendsFrom(sender) || now < nextGreeting_) return;
  nextGreeting_ = now + kGreetingInterval;
  subscriptions_.subscribeForGood(receiver_, form_);
}

// Repeats for ever: a tablet may join the network late, or come back with another address.
void FeedbackTarget::lookUp() {
  lookup_.find(name_, [this](const std::optional<Endpoint>& found) {
    if (found && !isOurs(*found) && (!receiver_ || receiver_->endpoint() != *found))
      connect(*found);
    if (!receiver_ && !std::exchange(hasWarned_, true)) {
      logWarning("the feedback target '{}' {}", name_.host,
                 found ? "is Descant's own port" : "cannot be found yet");
    }
    retry_.set(kLookupInterval, [this] { lookUp(); });
  });
}

void FeedbackTarget::connect(const Endpoint& endpoint) {
  if (receiver_) subscriptions_.forget(*receiver_);
  receiver_ = std::make_shared<Receiver>(endpoint);
  subscriptions_.subscribeForGood(receiver_, form_);
}

}  // namespace descant
