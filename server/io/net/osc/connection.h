// An accepted socket, in one of the protocols of the port.
#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "io/net/events.h"
#include "io/net/warning.h"

namespace descant {

class AccessRules;
class Connections;
class Controller;
class Monitor;
class OscGateway;
class Subscriptions;
class Website;
class Worker;

inline constexpr std::size_t kMaxConnections = 64;
inline constexpr const char* kTooManyConnections = "too many connections: the limit is 64";

// For a request or frame to arrive once it has begun, and for a peer to take what it is sent.
inline constexpr std::chrono::seconds kStallTime{5};

// What every connection works with.
struct Hub {
  boost::asio::io_context& context;
  const AccessRules& access;
  Controller& controller;
  OscGateway& gateway;
  Subscriptions& subscriptions;
  Monitor& monitor;
  const Website& website;
  Worker& worker;  // for what HTTP needs of the disk
  Connections& connections;
};

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(const Hub& hub, const Endpoint& remote) : hub_(hub), remote_(remote) {}
  virtual ~Connection() = default;

  // May be called at any point, even from within the Controller: the work is done afterwards.
  void close();
  bool isClosed() const { return isClosed_; }

  // Whether it takes one of the kMaxConnections places.
  virtual bool isCounted() const { return true; }

  // Whether it should give its place to a newcomer.
  virtual bool isDispensable() const { return false; }

 protected:
  const Hub& hub() const { return hub_; }
  const Endpoint& remote() const { return remote_; }

 private:
  friend class Connections;

  virtual void start() = 0;
  virtual void cleanUp() {}

  Hub hub_;
  Endpoint remote_;
  bool isClosed_ = false;
};

// Owns the open connections.
class Connections {
 public:
  explicit Connections(boost::asio::io_context& context) : sweep_(context) {}

  void add(const std::shared_ptr<Connection>& connection);

  // Whether a place is free, after closing a dispensable connection if need be.
  bool makeRoom();

  // With those that are being turned away or seen off.
  std::size_t size() const { return all_.size(); }

  void warn(const Endpoint& remote, std::string_view cause);

 private:
  friend class Connection;

  void sweep();

  std::vector<std::shared_ptr<Connection>> all_;
  Timeout sweep_;
  RareWarning warning_;
};

}  // namespace descant
