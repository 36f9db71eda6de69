// Sockets with the options that the daemon needs. All are non-blocking.
#pragma once

#include "io/loop/descriptor.h"
#include "io/net/access.h"

namespace descant {

// These throw BadInput, but give no descriptor for an optional address that the machine lacks.
Descriptor bindUdp(const ListenAddress& address);
Descriptor listenTcp(const ListenAddress& address);

// For sending only.
Descriptor openUdp(const Endpoint& destination);

// Sends without delay, queues little, and fails about 10 s after the peer has vanished.
void tuneConnection(const Descriptor& socket);

}  // namespace descant
