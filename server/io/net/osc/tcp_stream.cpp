#include "io/net/osc/tcp_stream.h"

#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr int kFramesPerTurn = 64;  // then the other sockets have theirs

}  // namespace

TcpStream::TcpStream(const Hub& hub, const Endpoint& remote, Descriptor socket, Framing framing)
    : OscStream(hub, remote, Transport::Tcp),
      socket_(hub.context, std::move(socket)),
      framing_(framing),
      decoder_(framing) {}

void TcpStream::start() {
  open();
  readOn();
}

void TcpStream::read() {
  if (!unread_.empty()) return yield([this] { takeInput(); });
  if (decoder_.isMidFrame()) expectRestOfFrame();
  socket_.whenReadable([this] {
    if (!isReading()) return;
    const ssize_t size = recv(socket_.number(), input_.data(), input_.size(), 0);
    if (size == 0 || (size < 0 && errno != EAGAIN)) return finish();
    unread_ = std::span(input_).first(std::max<ssize_t>(size, 0));
    takeInput();
  });
}

void TcpStream::takeInput() {
  try {
    for (int count = 0; count < kFramesPerTurn && isReading() && mayReceive(); ++count) {
      const auto packet = decoder_.next(unread_);
      if (!packet) break;
      frameEnded();
      receive(*packet);
    }
  } catch (const BadInput& error) {
    return refuse(error.what());
  }
  readOn();
}

void TcpStream::write(std::vector<Packet> packets) {
  for (const Packet& packet : packets) {
    const Packet frame = encodeFrame(framing_, packet);
    output_.insert(output_.end(), frame.begin(), frame.end());
  }
  socket_.whenWritable([this] { writeRest(); });
}

void TcpStream::writeRest() {
  const ssize_t size = ::send(socket_.number(), output_.data(), output_.size(), MSG_NOSIGNAL);
  if (size < 0 && errno != EAGAIN) return wrote(false);
  output_.erase(output_.begin(), output_.begin() + std::max<ssize_t>(size, 0));
  if (output_.empty()) return wrote(true);
  socket_.whenWritable([this] { writeRest(); });
}

}  // namespace descant
