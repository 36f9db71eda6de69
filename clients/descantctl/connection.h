// descantctl's connection to a daemon, over UDP or TCP.
#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <optional>
#include <stdexcept>

#include "options.h"
#include "protocol/osc/framing.h"
#include "protocol/osc/osc_message.h"

namespace descant::ctl {

using Clock = std::chrono::steady_clock;
using Listener = std::function<void(const OscMessage&)>;

// The daemon cannot be reached, is silent, or has gone.
class NoAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// TCP loses nothing of a long answer, and the daemon releases a connection's notes when it closes.
// A note that is to outlast this program must go by UDP.
enum class Transport : std::uint8_t { Udp, Tcp };

// A socket to the daemon. Everything here may throw NoAnswer.
class Connection {
 public:
  Connection(const Options& options, Transport transport);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  // A bundle of one immediate message goes as a bare message.
  void send(const OscBundle& bundle);
  void send(const OscMessage& message) { send({kImmediately, {message}}); }

  // Nothing once the deadline has passed, or as soon as `wakeDescriptor` can be read.
  std::optional<OscMessage> receive(Clock::time_point deadline, int wakeDescriptor = -1);

  // Passes on what arrives until everything untimed that was sent has taken effect.
  void sync(const Listener& listener);

 private:
  NoAnswer failure(std::string_view cause) const;
  void readSocket();

  std::string peer_;
  Transport transport_;
  Clock::duration timeout_;
  int socket_ = -1;
  FrameDecoder frames_{Framing::LengthPrefix};
  std::deque<OscMessage> arrived_;
};

}  // namespace descant::ctl
