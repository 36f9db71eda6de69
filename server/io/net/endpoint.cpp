#include "io/net/endpoint.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <net/if.h>

#include <algorithm>
#include <charconv>
#include <cstring>

#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::array<std::uint8_t, 12> kV4Prefix = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF};
constexpr std::size_t kV4At = kV4Prefix.size();

bool isHostNameLetter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') || letter == '-' ||
         letter == '.' || letter == '_';
}

}  // namespace

std::optional<Endpoint> Endpoint::parse(std::string_view text, std::uint16_t port) {
  Endpoint endpoint{.port = port};
  std::string address(text);
  if (inet_pton(AF_INET, address.c_str(), &endpoint.address[kV4At]) == 1) {
    std::ranges::copy(kV4Prefix, endpoint.address.begin());
    return endpoint;
  }
  if (const std::size_t percent = address.find('%'); percent != std::string::npos) {
    endpoint.scope = if_nametoindex(address.c_str() + percent + 1);
    if (endpoint.scope == 0) return std::nullopt;
    address.resize(percent);
  }
  if (inet_pton(AF_INET6, address.c_str(), endpoint.address.data()) != 1) return std::nullopt;
  return endpoint;
}

Endpoint Endpoint::from(const sockaddr* socketAddress) {
  Endpoint endpoint;
  if (socketAddress->sa_family == AF_INET) {
    sockaddr_in v4{};
    std::memcpy(&v4, socketAddress, sizeof(v4));
    std::ranges::copy(kV4Prefix, endpoint.address.begin());
    std::memcpy(&endpoint.address[kV4At], &v4.sin_addr, sizeof(v4.sin_addr));
    endpoint.port = ntohs(v4.sin_port);
  } else {
    sockaddr_in6 v6{};
    std::memcpy(&v6, socketAddress, sizeof(v6));
    std::memcpy(endpoint.address.data(), &v6.sin6_addr, sizeof(v6.sin6_addr));
    endpoint.scope = v6.sin6_scope_id;
    endpoint.port = ntohs(v6.sin6_port);
  }
  return endpoint;
}

SocketAddress Endpoint::toSocketAddress() const {
  SocketAddress result;
  const auto store = [&](const auto& value) {
    std::memcpy(&result.storage, &value, sizeof(value));
    result.size = sizeof(value);
  };
  if (isV4()) {
    sockaddr_in v4{.sin_family = AF_INET, .sin_port = htons(port)};
    std::memcpy(&v4.sin_addr, &address[kV4At], sizeof(v4.sin_addr));
    store(v4);
  } else {
    sockaddr_in6 v6{.sin6_family = AF_INET6, .sin6_port = htons(port), .sin6_scope_id = scope};
    std::memcpy(&v6.sin6_addr, address.data(), sizeof(v6.sin6_addr));
    store(v6);
  }
  return result;
}

std::string Endpoint::text() const {
  std::array<char, INET6_ADDRSTRLEN> buffer{};
  if (isV4()) {
    return fmt::format("{}:{}", inet_ntop(AF_INET, &address[kV4At], buffer.data(), buffer.size()),
                       port);
  }
  return fmt::format("[{}]:{}", inet_ntop(AF_INET6, address.data(), buffer.data(), buffer.size()),
                     port);
}

bool Endpoint::isV4() const {
  return std::equal(kV4Prefix.begin(), kV4Prefix.end(), address.begin());
}

bool Endpoint::isWildcard() const {
  return std::all_of(address.begin() + (isV4() ? kV4At : 0), address.end(),
                     [](std::uint8_t byte) { return byte == 0; });
}

bool Endpoint::isLoopback() const { return isV4() ? address[kV4At] == 127 : isLocalhost(); }

bool Endpoint::isLocalhost() const {
  static const std::array<std::optional<Endpoint>, 2> localhost = {parse("127.0.0.1"),
                                                                   parse("::1")};
  return std::ranges::count(localhost, std::optional(Endpoint{address})) > 0;
}

std::optional<HostAndPort> HostAndPort::parse(std::string_view text) {
  HostAndPort result;
  const std::size_t colon = text.rfind(':');
  if (colon != std::string_view::npos && !text.ends_with(']')) {
    std::uint16_t port = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + colon + 1, end, port);
    if (error != std::errc() || stop != end || port == 0) return std::nullopt;
    result.port = port;
    text = text.substr(0, colon);
  }
  if (text.starts_with('[') && text.ends_with(']')) {
    result.host = lowercase(text.substr(1, text.size() - 2));
    if (!Endpoint::parse(result.host)) return std::nullopt;
    return result;
  }
  if (text.ends_with('.')) text.remove_suffix(1);
  result.host = lowercase(text);
  if (result.host.empty() || !std::ranges::all_of(result.host, isHostNameLetter)) {
    return std::nullopt;
  }
  return result;
}

}  // namespace descant
