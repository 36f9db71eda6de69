#include "io/net/osc/osc_stream.h"

#include <utility>

#include "control/controller.h"
#include "io/net/access.h"
#include "io/net/osc/monitor.h"
#include "io/net/osc/osc_gateway.h"
#include "protocol/osc/osc_codec.h"

namespace descant {
namespace {

// What happens as the backlog grows, in bytes.
constexpr std::size_t kBatchBytes = 32 << 10;     // changes and audio are held back
constexpr std::size_t kPauseBacklog = 256 << 10;  // its requests are no longer read
constexpr std::size_t kCutOffBacklog = 4 << 20;   // it is cut off

constexpr std::size_t kPlainMessageBytes = 64;
constexpr std::size_t kStreamMessagesPerRound = 256;
constexpr std::chrono::milliseconds kCongestionPause{1};
constexpr std::chrono::milliseconds kLingerTurn{10};
constexpr int kLingerTurns = 200;

}  // namespace

class OscStream::StreamPeer : public Peer {
 public:
  explicit StreamPeer(const std::shared_ptr<OscStream>& stream)
      : Peer(stream->transport_, stream->remote(), &stream->hub().access.logins()),
        stream_(stream) {}

  void send(const OscMessage& message) override {
    if (const auto stream = stream_.lock()) stream->enqueue(message);
  }

  std::size_t room() const override {
    const auto stream = stream_.lock();
    return stream && stream->backlog_ < kBatchBytes ? kStreamMessagesPerRound : 0;
  }

  bool hasLeft() const override {
    const auto stream = stream_.lock();
    return !stream || !stream->hasSource_;
  }

 private:
  std::weak_ptr<OscStream> stream_;
};

OscStream::OscStream(const Hub& hub, const Endpoint& remote, Transport transport)
    : Connection(hub, remote),
      transport_(transport),
      pause_(hub.context),
      frameStall_(hub.context),
      writeStall_(hub.context) {}

void OscStream::open() {
  peer_ = std::make_shared<StreamPeer>(std::static_pointer_cast<OscStream>(shared_from_this()));
  peer_->sender = hub().controller.openSender();
  hasSource_ = true;
}

void OscStream::readOn() {
  if (!isReading()) return;
  if (mayReceive()) return read();
  frameStall_.cancel();  // the delay is ours
  pause_.set(kCongestionPause, [this] { readOn(); });
}

bool OscStream::mayReceive() const {
  return backlog_ < kPauseBacklog && !(isFlooding_ && hub().controller.isCongested());
}

void OscStream::receive(std::span<const std::uint8_t> packet) {
  isFlooding_ = false;
  for (std::size_t at = 0; at <= packet.size() && !isFlooding_; at += kPlainMessageBytes) {
    isFlooding_ = !playersPace_.take();
  }
  hub().gateway.receive(packet, peer_);
}

void OscStream::expectRestOfFrame() {
  if (frameStall_.isSet()) return;
  frameStall_.set(kStallTime, [this] { refuse("a frame was left unfinished for 5 s"); });
}

void OscStream::enqueue(const OscMessage& message) {
  if (isClosed() || isDeaf_) return;
  outbox_.push_back(encodeMessage(message));
  backlog_ += outbox_.back().size();
  if (backlog_ > kCutOffBacklog) {
    hub().connections.warn(remote(), "4 MiB of replies are unread");
    return close();
  }
  if (writing_ == 0) writeBatch();
}

void OscStream::writeBatch() {
  std::vector<Packet> batch;
  while (!outbox_.empty() && writing_ < kBatchBytes) {
    writing_ += outbox_.front().size();
    batch.push_back(std::move(outbox_.front()));
    outbox_.pop_front();
  }
  writeStall_.set(kStallTime, [this] {
    hub().connections.warn(remote(), "it has not read for 5 s");
    close();
  });
  write(std::move(batch));
}

void OscStream::wrote(bool succeeded) {
  writeStall_.cancel();
  backlog_ -= std::exchange(writing_, 0);
  if (!succeeded) {
    isDeaf_ = true;
    outbox_.clear();
    backlog_ = 0;
  }
  if (!outbox_.empty() && !isClosed()) writeBatch();
}

void OscStream::finish() {
  if (std::exchange(isFinishing_, true)) return;
  frameStall_.cancel();
  leave();
  pause_.set({}, [this] { linger(kLingerTurns); });
}

void OscStream::refuse(const std::string& cause) {
  hub().connections.warn(remote(), cause);
  enqueue({"/error", {"", cause}});
  finish();
}

// While the Controller holds the peer, it may yet answer.
void OscStream::linger(int turnsLeft) {
  const bool isOwed = backlog_ > 0 || peer_.use_count() > 1;
  const bool isCrowded = hub().connections.size() > 2 * kMaxConnections;
  if (!isOwed || isDeaf_ || isCrowded || turnsLeft == 0) return close();
  pause_.set(kLingerTurn, [this, turnsLeft] { linger(turnsLeft - 1); });
}

void OscStream::leave() {
  if (!std::exchange(hasSource_, false)) return;
  hub().subscriptions.forget(*peer_);
  hub().monitor.stop(*peer_);
  hub().controller.closeSender(peer_->sender);
  hub().gateway.pollSoon();
}

void OscStream::cleanUp() {
  leave();
  pause_.cancel();
  frameStall_.cancel();
  writeStall_.cancel();
}

}  // namespace descant
