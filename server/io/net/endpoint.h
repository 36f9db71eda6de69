// IP addresses and ports, and how they are written.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

namespace descant {

// An address as the socket calls take and give it.
struct SocketAddress {
  sockaddr_storage storage{};
  socklen_t size = sizeof(storage);

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
};

// An IP address and a port.
struct Endpoint {
  std::array<std::uint8_t, 16> address{};  // IPv4 is held as ::ffff:a.b.c.d
  std::uint32_t scope = 0;                 // the interface of a link-local IPv6 address
  std::uint16_t port = 0;

  // "10.0.0.5", "::1" or "fe80::1%eth0". Never looks a name up.
  static std::optional<Endpoint> parse(std::string_view text, std::uint16_t port = 0);
  static Endpoint from(const sockaddr* socketAddress);

  Endpoint withPort(std::uint16_t other) const { return {address, scope, other}; }
  SocketAddress toSocketAddress() const;
  std::string text() const;  // "10.0.0.5:7770" or "[::1]:7770"

  bool isV4() const;
  bool isWildcard() const;
  bool isLoopback() const;
  bool isLocalhost() const;  // 127.0.0.1 or ::1

  bool operator==(const Endpoint&) const = default;
  bool operator<(const Endpoint& other) const {
    return std::tie(address, scope, port) < std::tie(other.address, other.scope, other.port);
  }
};

struct HostAndPort {
  std::string host;  // in lower case, without brackets or a final dot
  std::optional<std::uint16_t> port;

  // "host", "host:port", "[IPv6]" or "[IPv6]:port".
  static std::optional<HostAndPort> parse(std::string_view text);

  bool operator==(const HostAndPort&) const = default;
};

}  // namespace descant
