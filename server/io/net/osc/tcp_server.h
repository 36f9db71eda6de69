// Accepts connections on one socket, and gives each to the protocol that its first byte shows.
#pragma once

#include "io/net/osc/connection.h"

namespace descant {

class TcpServer {
 public:
  TcpServer(const Hub& hub, Descriptor socket);

 private:
  void awaitConnection();
  void acceptOne();

  Hub hub_;
  WatchedSocket socket_;
  Timeout pause_;
};

}  // namespace descant
