#include "io/net/sockets.h"

#include <netinet/tcp.h>

#include <system_error>

#include "protocol/bad_input.h"

namespace descant {
namespace {

constexpr int kDatagramBufferBytes = 4 << 20;  // the kernel caps it at net.core.rmem_max

void setSocketOption(const Descriptor& socket, int level, int name, int value = 1) {
  setsockopt(socket.number(), level, name, &value, sizeof(value));
}

Descriptor openSocket(const Endpoint& endpoint, int type) {
  return Descriptor(
      socket(endpoint.isV4() ? AF_INET : AF_INET6, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

Descriptor bindSocket(const ListenAddress& address, int type) {
  Descriptor socket = openSocket(address.endpoint, type);
  if (socket) {
    if (!address.endpoint.isV4()) setSocketOption(socket, IPPROTO_IPV6, IPV6_V6ONLY);
    if (type == SOCK_STREAM) setSocketOption(socket, SOL_SOCKET, SO_REUSEADDR);
    SocketAddress local = address.endpoint.toSocketAddress();
    if (bind(socket.number(), local.get(), local.size) == 0 &&
        (type == SOCK_DGRAM || listen(socket.number(), SOMAXCONN) == 0)) {
      return socket;
    }
  }
  const int error = errno;
  if (address.isOptional && (error == EAFNOSUPPORT || error == EADDRNOTAVAIL)) return Descriptor();
  throw BadInput("cannot listen on {} ({}): {}", address.endpoint.text(),
                 type == SOCK_DGRAM ? "UDP" : "TCP",
                 error == EADDRINUSE      ? "the port is in use by another program"
                 : error == EADDRNOTAVAIL ? "this machine has no such address"
                                          : std::generic_category().message(error));
}

}  // namespace

Descriptor bindUdp(const ListenAddress& address) {
  Descriptor socket = bindSocket(address, SOCK_DGRAM);
  if (!socket) return socket;
  setSocketOption(socket, SOL_SOCKET, SO_RCVBUF, kDatagramBufferBytes);
  setSocketOption(socket, SOL_SOCKET, SO_SNDBUF, kDatagramBufferBytes);
  setSocketOption(socket, SOL_SOCKET, SO_RXQ_OVFL);
  if (address.endpoint.isV4()) {
    setSocketOption(socket, IPPROTO_IP, IP_PKTINFO);
    setSocketOption(socket, IPPROTO_IP, IP_RECVERR);
  } else {
    setSocketOption(socket, IPPROTO_IPV6, IPV6_RECVPKTINFO);
    setSocketOption(socket, IPPROTO_IPV6, IPV6_RECVERR);
  }
  return socket;
}

Descriptor listenTcp(const ListenAddress& address) { return bindSocket(address, SOCK_STREAM); }

Descriptor openUdp(const Endpoint& destination) {
  Descriptor socket = openSocket(destination, SOCK_DGRAM);
  if (socket) setSocketOption(socket, SOL_SOCKET, SO_BROADCAST);
  return socket;
}

void tuneConnection(const Descriptor& socket) {
  setSocketOption(socket, IPPROTO_TCP, TCP_NODELAY);
  // A backlog must show in our own queue, where it can be coalesced or dropped.
  setSocketOption(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, 32 << 10);
  setSocketOption(socket, SOL_SOCKET, SO_KEEPALIVE);
  setSocketOption(socket, IPPROTO_TCP, TCP_KEEPIDLE, 4);
  setSocketOption(socket, IPPROTO_TCP, TCP_KEEPINTVL, 2);
  setSocketOption(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, 10'000);
}

}  // namespace descant
