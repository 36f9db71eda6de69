// Everything that the daemon does on its port: OSC over UDP, TCP and WebSocket, subscriptions,
// OSCQuery, the panel and the announcements. Control thread only. Destroy it after the context has
// stopped running and before any of the constructor's arguments.
#pragma once

#include <memory>

#include "io/net/network_config.h"

namespace boost::asio {
class io_context;  // NOLINT(readability-identifier-naming)
}

namespace descant {

class AudioTap;
class Controller;
class OscGateway;
class Worker;

class Network {
 public:
  // Throws BadInput for a port in use or a bad address. Stop the worker before destroying this.
  Network(boost::asio::io_context& context, const NetworkConfig& config, Controller& controller,
          OscGateway& gateway, AudioTap& tap, Worker& worker);
  ~Network();

 private:
  class Services;
  std::unique_ptr<Services> services_;
};

}  // namespace descant
