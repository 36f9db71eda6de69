// A client on the network. The Controller may keep it longer than its socket lasts; what is sent
// to it then goes nowhere.
#pragma once

#include "control/feedback/subscriptions.h"
#include "io/net/endpoint.h"
#include "io/net/logins.h"
#include "protocol/bad_input.h"

namespace descant {

enum class Transport : std::uint8_t { Udp, Tcp, WebSocket };

class Peer : public Subscriber {
 public:
  // `logins` is asked only while its messages are dispatched.
  Peer(Transport transport, const Endpoint& endpoint, const Logins* logins = nullptr)
      : transport_(transport), endpoint_(endpoint), logins_(logins) {}

  // For as long as it is connected.
  void logIn(std::shared_ptr<const Login> login) { login_ = ownLogin_ = std::move(login); }
  // Until its browser logs out.
  void shareLogin(std::weak_ptr<const Login> login) { login_ = std::move(login); }
  bool has(Right needed) const {
    return needed <= (logins_ ? logins_->rightOf(endpoint_, !login_.expired()) : Right::Play);
  }
  void checkRight(Right needed) const override {
    if (!has(needed)) throw BadInput("{}", logins_ ? logins_->explainRefusal() : "not allowed");
  }

  Transport transport() const { return transport_; }
  const Endpoint& endpoint() const { return endpoint_; }
  std::string name() const override { return endpoint_.text(); }

 private:
  Transport transport_;
  Endpoint endpoint_;
  const Logins* logins_;
  std::shared_ptr<const Login> ownLogin_;
  std::weak_ptr<const Login> login_;
};

}  // namespace descant
