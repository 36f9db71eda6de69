// Sends "/part/N/meter left right" and "/bus/N/meter left right" to those who have asked, 20 times
// a second. While nobody has, the engine does not meter and there is no timer. Control thread.
#pragma once

#include <bitset>

#include "engine/mixer/meters.h"
#include "io/net/events.h"
#include "io/net/osc/peer.h"

namespace descant {

class Controller;

class MeterFeed {
 public:
  MeterFeed(boost::asio::io_context& context, Controller& controller)
      : controller_(controller), timer_(context) {}

  // Throws BadInput if there are kMaxSubscribers already.
  void start(const std::shared_ptr<Peer>& peer);
  void stop(const Peer& peer);

 private:
  struct Listener {
    std::shared_ptr<Peer> peer;
    std::bitset<kMeters> maySound;  // as far as it knows; a silent one is sent only once
  };

  void sendRound();

  Controller& controller_;
  Timeout timer_;
  std::vector<Listener> listeners_;
};

}  // namespace descant
