// Streams the master output as "/monitor/block rate position frames [samples]". While nobody
// listens it has no reader on the tap and no timer.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "io/jack/audio_tap.h"
#include "io/net/events.h"
#include "io/net/osc/peer.h"

namespace descant {

class Monitor {
 public:
  Monitor(boost::asio::io_context& context, AudioTap& tap) : tap_(tap), timer_(context) {}

  void start(const std::shared_ptr<Peer>& listener);
  void stop(const Peer& listener);

 private:
  void sendBlocks();

  AudioTap& tap_;
  Timeout timer_;
  std::optional<AudioTap::Reader> reader_;
  std::vector<std::shared_ptr<Peer>> listeners_;
  std::int64_t position_ = 0;  // in frames, so that a listener can tell what it has missed
};

}  // namespace descant
