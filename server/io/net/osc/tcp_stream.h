// OSC over TCP, length-prefixed or in SLIP.
#pragma once

#include "io/net/osc/osc_stream.h"
#include "protocol/osc/framing.h"

namespace descant {

class TcpStream : public OscStream {
 public:
  TcpStream(const Hub& hub, const Endpoint& remote, Descriptor socket, Framing framing);

 private:
  void start() override;
  void read() override;
  void write(std::vector<Packet> packets) override;
  void takeInput();
  void writeRest();

  WatchedSocket socket_;
  Framing framing_;
  FrameDecoder decoder_;
  std::array<std::uint8_t, 16 << 10> input_{};
  std::span<const std::uint8_t> unread_;
  std::vector<std::uint8_t> output_;
};

}  // namespace descant
