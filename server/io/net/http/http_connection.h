// The HTTP side of the daemon's port.
#pragma once

#include "io/net/osc/connection.h"

namespace descant {

// Serves the Website, and becomes a WebSocket if asked to.
std::shared_ptr<Connection> makeHttpConnection(const Hub& hub, const Endpoint& remote,
                                               Descriptor socket);

}  // namespace descant
