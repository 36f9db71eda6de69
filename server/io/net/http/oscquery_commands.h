// OSCQuery's LISTEN and IGNORE, over a WebSocket.
#pragma once

#include <string_view>

#include "io/net/osc/connection.h"
#include "io/net/osc/peer.h"

namespace descant {

// A WebSocket text message: {"COMMAND": "LISTEN" or "IGNORE", "DATA": path}. Else it gets /error.
void obeyOscQueryCommand(std::string_view text, const std::shared_ptr<Peer>& peer, const Hub& hub);

}  // namespace descant
