// The event loop, for code that needs no more of Asio than this. Control thread. No callback is
// made after its object has been destroyed, and a callback may destroy its object.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "io/loop/descriptor.h"
#include "io/net/endpoint.h"

namespace boost::asio {
class io_context;  // NOLINT(readability-identifier-naming)
}

namespace descant {

class Timeout {
 public:
  explicit Timeout(boost::asio::io_context& context);

  // Replaces what was set before.
  void set(std::chrono::milliseconds delay, std::function<void()> action);
  void cancel();
  bool isSet() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// A socket that says, once for each request, when it is ready or has failed.
class WatchedSocket {
 public:
  WatchedSocket(boost::asio::io_context& context, Descriptor socket);

  int number() const;
  void whenReadable(std::function<void()> action);
  void whenWritable(std::function<void()> action);

  // Hands the socket over, and forgets the requests.
  Descriptor release();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// Looks a name up on another thread, preferring IPv4.
class NameLookup {
 public:
  explicit NameLookup(boost::asio::io_context& context);

  void find(const HostAndPort& name, std::function<void(std::optional<Endpoint>)> done);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace descant
