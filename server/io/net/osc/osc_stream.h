// What OSC over TCP and over WebSocket have in common: a sender's id, a queue of replies, and the
// rules that keep one peer from delaying the others.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "io/net/osc/connection.h"
#include "io/net/osc/peer.h"

namespace descant {

class OscStream : public Connection {
 public:
  OscStream(const Hub& hub, const Endpoint& remote, Transport transport);

  bool isCounted() const override { return !isFinishing_; }

 protected:
  using Packet = std::vector<std::uint8_t>;

  // Takes in a little input, when there is some. It ends in readOn() or finish().
  virtual void read() = 0;
  // Ends in wrote(), after it has returned.
  virtual void write(std::vector<Packet> packets) = 0;

  void open();
  void readOn();
  void yield(std::function<void()> action) { pause_.set({}, std::move(action)); }
  bool isReading() const { return !isClosed() && !isFinishing_; }
  bool mayReceive() const;
  void receive(std::span<const std::uint8_t> packet);
  void expectRestOfFrame();
  void frameEnded() { frameStall_.cancel(); }
  void wrote(bool succeeded);

  // No more input will come. Replies that are still owed get a moment to go out.
  void finish();
  // Says why, then finishes.
  void refuse(const std::string& cause);

  void cleanUp() override;
  const std::shared_ptr<Peer>& peer() const { return peer_; }

 private:
  class StreamPeer;

  void enqueue(const OscMessage& message);
  void writeBatch();
  void linger(int turnsLeft);
  void leave();

  Transport transport_;
  std::shared_ptr<Peer> peer_;
  std::deque<Packet> outbox_;
  std::size_t backlog_ = 0;  // bytes, those being written included
  std::size_t writing_ = 0;
  RateLimit playersPace_{32, 300};  // plain messages; only a faster peer waits out congestion
  bool isFlooding_ = false;
  bool hasSource_ = false;
  bool isFinishing_ = false;
  bool isDeaf_ = false;  // a write has failed, but there may be input left to read
  Timeout pause_;
  Timeout frameStall_;
  Timeout writeStall_;
};

}  // namespace descant
