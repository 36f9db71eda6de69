// OSC on one UDP socket.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "io/net/access.h"
#include "io/net/events.h"
#include "io/net/osc/peer.h"
#include "io/net/warning.h"

namespace descant {

class OscGateway;

// Messages in a round of Subscriptions::flush(). Nothing tells us how fast a UDP receiver reads,
// and the usual socket buffer holds about five times this.
inline constexpr std::size_t kDatagramsPerRound = 50;

class UdpServer {
 public:
  // `onNewSender` hears of each address and port that has not sent lately.
  UdpServer(boost::asio::io_context& context, Descriptor socket, const Endpoint& local,
            const AccessRules& access, OscGateway& gateway,
            std::function<void(const Endpoint&)> onNewSender);
  ~UdpServer();

  const Endpoint& local() const { return local_; }

  // The same object for as long as anyone holds it.
  std::shared_ptr<Peer> peerAt(const Endpoint& endpoint);

 private:
  class Sender;

  void readSome();
  bool readOne();
  void readErrors();
  std::shared_ptr<Sender> senderAt(const Endpoint& endpoint);
  void forgetIdleSenders();

  std::shared_ptr<WatchedSocket> socket_;
  Endpoint local_;
  const AccessRules& access_;
  OscGateway& gateway_;
  std::function<void(const Endpoint&)> onNewSender_;
  std::map<Endpoint, std::shared_ptr<Sender>> senders_;
  std::size_t forgetAt_;
  std::uint64_t packets_ = 0;
  std::uint32_t overflows_ = 0;
  std::vector<std::uint8_t> buffer_;
  RareWarning refusedWarning_;
  RareWarning overflowWarning_;
};

}  // namespace descant
