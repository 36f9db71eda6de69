// A client on the network. The Controller may keep it longer than its socket lasts; what is sent
// to it then goes nowhere.
#pragma once

#include "control/feedback/subscriptions.h"
#include "io/net/endpoint.h"

namespace descant {

enum class Transport : std::uint8_t { Udp, Tcp, WebSocket };

class Peer : public Subscriber {
 public:
  Peer(Transport transport, const Endpoint& endpoint)
      : transport_(transport), endpoint_(endpoint) {}

  Transport transport() const { return transport_; }
  const Endpoint& endpoint() const { return endpoint_; }
  std::string name() const override { return endpoint_.text(); }

 private:
  Transport transport_;
  Endpoint endpoint_;
};

}  // namespace descant
