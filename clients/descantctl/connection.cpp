#include "connection.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>

#include "protocol/bad_input.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

// Returns -1 and sets errno on failure. The timeout bounds connecting as well as sending.
int connectSocket(const addrinfo& address, Clock::duration timeout) {
  const int number = socket(address.ai_family, address.ai_socktype | SOCK_CLOEXEC, 0);
  if (number < 0) return -1;
  const auto micros = std::chrono::ceil<std::chrono::microseconds>(timeout).count();
  const timeval limit = {static_cast<time_t>(micros / 1000000),
                         static_cast<suseconds_t>(micros % 1000000)};
  setsockopt(number, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
  if (address.ai_socktype == SOCK_STREAM) {
    const int on = 1;
    setsockopt(number, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  }
  if (connect(number, address.ai_addr, address.ai_addrlen) == 0) return number;
  const int cause = errno;
  close(number);
  errno = cause;
  return -1;
}

std::string socketError() {
  if (errno == ECONNREFUSED) return "nothing listens there; is descantd running?";
  return errno == EINPROGRESS || errno == EAGAIN ? "timed out" : std::strerror(errno);
}

}  // namespace

Connection::Connection(const Options& options, Transport transport)
    : peer_(fmt::format("{} port {}", printable(options.host), options.port)),
      transport_(transport),
      timeout_(std::chrono::ceil<Clock::duration>(options.timeout)) {
  const addrinfo hints = {.ai_socktype = transport == Transport::Tcp ? SOCK_STREAM : SOCK_DGRAM};
  addrinfo* found = nullptr;
  const int status =
      getaddrinfo(options.host.c_str(), std::to_string(options.port).c_str(), &hints, &found);
  if (status != 0) throw failure(gai_strerror(status));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, &freeaddrinfo);
  // UDP cannot tell which of a name's addresses listens, and --listen 0.0.0.0 is IPv4 alone.
  for (const int family : {AF_INET, AF_INET6}) {
    for (const addrinfo* address = found; address != nullptr; address = address->ai_next) {
      if (address->ai_family == family) socket_ = connectSocket(*address, timeout_);
      if (socket_ >= 0) return;
    }
  }
  throw failure(socketError());
}

Connection::~Connection() { close(socket_); }

NoAnswer Connection::failure(std::string_view cause) const {
  return NoAnswer(fmt::format("no answer from {}: {}", peer_, cause));
}

void Connection::send(const OscBundle& bundle) {
  const bool isBare = bundle.time == kImmediately && bundle.messages.size() == 1;
  std::vector<std::uint8_t> bytes =
      isBare ? encodeMessage(bundle.messages[0]) : encodeBundle(bundle);
  if (bytes.size() > kMaxPacketBytes) throw BadInput("the message is over the limit of 64 KiB");
  if (transport_ == Transport::Tcp) bytes = encodeFrame(Framing::LengthPrefix, bytes);
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = ::send(socket_, &bytes[done], bytes.size() - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) throw failure(socketError());
    if (count > 0) done += count;
  }
}

void Connection::readSocket() {
  std::array<std::uint8_t, kMaxPacketBytes> buffer;
  const ssize_t count = recv(socket_, buffer.data(), buffer.size(), 0);
  if (count < 0) throw failure(socketError());
  if (count == 0) throw failure("it closed the connection");
  std::span<const std::uint8_t> input(buffer.data(), count);
  const auto keep = [&](std::span<const std::uint8_t> packet) {
    for (const OscBundle& bundle : decodePacket(packet)) {
      arrived_.insert(arrived_.end(), bundle.messages.begin(), bundle.messages.end());
    }
  };
  try {
    if (transport_ == Transport::Udp) return keep(input);
    while (const auto packet = frames_.next(input)) keep(*packet);
  } catch (const BadInput& error) {
    throw failure(fmt::format("it does not speak OSC ({})", error.what()));
  }
}

std::optional<OscMessage> Connection::receive(Clock::time_point deadline, int wakeDescriptor) {
  while (arrived_.empty()) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
    std::array<pollfd, 2> waits = {{{socket_, POLLIN, 0}, {wakeDescriptor, POLLIN, 0}}};
    const int wait = static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, 60000));
    const int ready = poll(waits.data(), waits.size(), wait);
    if (waits[1].revents != 0 || (ready == 0 && Clock::now() >= deadline)) return std::nullopt;
    if (waits[0].revents != 0) readSocket();
  }
  OscMessage message = std::move(arrived_.front());
  arrived_.pop_front();
  return message;
}

void Connection::sync(const Listener& listener) {
  const OscValue id = std::string("descantctl");
  send(OscMessage{"/sync", {id}});
  while (const std::optional<OscMessage> message = receive(Clock::now() + timeout_)) {
    if (*message == OscMessage{"/synced", {id}}) return;
    listener(*message);
  }
  throw failure("timed out");
}

}  // namespace descant::ctl
