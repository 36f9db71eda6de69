// An app that the config subscribes, because it cannot ask. It gets a socket of its own, since it
// need not be within reach of an address that the daemon listens on.
#pragma once

#include <memory>

#include "control/feedback/subscriptions.h"
#include "io/net/events.h"

namespace descant {

class FeedbackTarget {
 public:
  // Throws BadInput for a bad target, or one that is the daemon's `ownPort`.
  FeedbackTarget(boost::asio::io_context& context, const std::string& target, ValueForm form,
                 std::uint16_t ownPort, Subscriptions& subscriptions);

  // An app that has just started shows stale values, so it is sent the whole state again.
  void noticeSender(const Endpoint& sender);

 private:
  class Receiver;

  bool isOurs(const Endpoint& to) const { return to.isLoopback() && to.port == ownPort_; }
  void lookUp();
  void connect(const Endpoint& endpoint);

  HostAndPort name_;
  ValueForm form_;
  std::uint16_t ownPort_;
  Subscriptions& subscriptions_;
  NameLookup lookup_;
  Timeout retry_;
  std::shared_ptr<Receiver> receiver_;
  std::chrono::steady_clock::time_point nextGreeting_;
  bool hasWarned_ = false;
};

}  // namespace descant
