// One sender: a UDP address and port, a connection, a MIDI port or a score. Its messages keep their
// order as long as the transport uses the same object for it. Control thread.
#pragma once

#include <string>

#include "control/dispatch/rate_limit.h"
#include "engine/units.h"
#include "protocol/osc/commands.h"
#include "protocol/osc/osc_message.h"

namespace descant {

class Client {
 public:
  virtual ~Client() = default;

  // A reply. Never blocks, and may be called after the peer has gone.
  virtual void send(const OscMessage& message) = 0;

  // Throws BadInput, which says how to get the right, if it lacks it.
  virtual void checkRight(Right /*needed*/) const {}
  // For the log.
  virtual std::string name() const = 0;

  SenderId sender = kAnonymousSender;

 private:
  friend class Replies;

  RateLimit errors_{100, 20};
  Frame lastReply_ = 0;
  std::size_t deferredReplies_ = 0;
};

}  // namespace descant
