#include "io/net/osc/tcp_server.h"

#include <fmt/core.h>

#include <cstring>

#include "io/net/access.h"
#include "io/net/http/http_connection.h"
#include "io/net/osc/tcp_stream.h"
#include "io/net/sockets.h"
#include "protocol/osc/osc_codec.h"

namespace descant {
namespace {

constexpr std::size_t kMaxSockets = 4 * kMaxConnections;

// A connection that has sent nothing yet. That may last: a control surface connects when it starts,
// and sends when it is touched.
class Newcomer : public Connection {
 public:
  Newcomer(const Hub& hub, const Endpoint& remote, Descriptor socket, bool hasPlace)
      : Connection(hub, remote),
        socket_(hub.context, std::move(socket)),
        silence_(hub.context),
        hasPlace_(hasPlace) {}

  bool isCounted() const override { return hasPlace_; }
  bool isDispensable() const override { return !silence_.isSet(); }

 private:
  void start() override {
    silence_.set(hasPlace_ ? kStallTime : std::chrono::seconds(1), [this] {
      if (!hasPlace_) turnAway(Framing::LengthPrefix);
    });
    socket_.whenReadable([this] { identify(); });
  }

  void identify() {
    if (isClosed()) return;
    std::uint8_t first = 0;
    const ssize_t size = recv(socket_.number(), &first, 1, MSG_PEEK);
    if (size < 0 && errno == EAGAIN) return socket_.whenReadable([this] { identify(); });
    close();
    if (size <= 0) return;
    const std::optional<Framing> framing = detectFraming(first);
    if (!hasPlace_) return turnAway(framing);
    hub().connections.add(
        framing ? std::make_shared<TcpStream>(hub(), remote(), socket_.release(), *framing)
                : makeHttpConnection(hub(), remote(), socket_.release()));
  }

  void turnAway(std::optional<Framing> framing) {
    close();
    hub().connections.warn(remote(), kTooManyConnections);
    std::string answer = fmt::format(
        "HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain\r\nContent-Length: {}\r\n"
        "Connection: close\r\n\r\n{}\n",
        std::strlen(kTooManyConnections) + 1, kTooManyConnections);
    if (framing) {
      const auto frame =
          encodeFrame(*framing, encodeMessage({"/error", {"", kTooManyConnections}}));
      answer.assign(frame.begin(), frame.end());
    }
    // Closing with input unread would reset the connection, which can lose the answer.
    std::vector<char> discarded(kMaxPacketBytes);
    recv(socket_.number(), discarded.data(), discarded.size(), 0);
    ::send(socket_.number(), answer.data(), answer.size(), MSG_NOSIGNAL);
  }

  WatchedSocket socket_;
  Timeout silence_;
  bool hasPlace_;
};

}  // namespace

TcpServer::TcpServer(const Hub& hub, Descriptor socket)
    : hub_(hub), socket_(hub.context, std::move(socket)), pause_(hub.context) {
  awaitConnection();
}

void TcpServer::awaitConnection() {
  socket_.whenReadable([this] { acceptOne(); });
}

void TcpServer::acceptOne() {
  SocketAddress from;
  Descriptor socket(
      accept4(socket_.number(), from.get(), &from.size, SOCK_NONBLOCK | SOCK_CLOEXEC));
  // Out of descriptors, the connection stays queued, and asking again at once would spin.
  if (!socket) return pause_.set(std::chrono::milliseconds(20), [this] { awaitConnection(); });
  awaitConnection();

  const Endpoint remote = Endpoint::from(from.get());
  if (!hub_.access.admits(remote)) {
    return hub_.connections.warn(remote, "it is not in the allow list");
  }
  if (hub_.connections.size() >= kMaxSockets) {
    return hub_.connections.warn(remote, kTooManyConnections);
  }
  tuneConnection(socket);
  const bool hasPlace = hub_.connections.makeRoom();
  hub_.connections.add(std::make_shared<Newcomer>(hub_, remote, std::move(socket), hasPlace));
}

}  // namespace descant
