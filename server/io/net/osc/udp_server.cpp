#include "io/net/osc/udp_server.h"

#include <fmt/core.h>

#include <cstring>
#include <utility>

#include "io/net/osc/osc_gateway.h"
#include "protocol/osc/osc_codec.h"

namespace descant {
namespace {

constexpr int kDatagramsPerTurn = 64;  // then the other sockets have theirs
constexpr std::size_t kRememberedSenders = 1024;

// The arguments of sendmsg and recvmsg.
struct Datagram {
  explicit Datagram(std::span<std::uint8_t> bytes) : data{bytes.data(), bytes.size()} {}
  Datagram(const Datagram&) = delete;
  Datagram& operator=(const Datagram&) = delete;

  template <class Value>
  std::optional<Value> find(int level, int type) {
    for (cmsghdr* item = CMSG_FIRSTHDR(&header); item; item = CMSG_NXTHDR(&header, item)) {
      if (item->cmsg_level != level || item->cmsg_type != type) continue;
      Value value{};
      std::memcpy(&value, CMSG_DATA(item), sizeof(value));
      return value;
    }
    return std::nullopt;
  }

  template <class Value>
  void put(int level, int type, const Value& value) {
    const cmsghdr item{CMSG_LEN(sizeof(value)), level, type};
    std::memcpy(control.data(), &item, sizeof(item));
    std::memcpy(control.data() + CMSG_LEN(0), &value, sizeof(value));
    header.msg_controllen = CMSG_SPACE(sizeof(value));
  }

  // The address of ours that it was sent to, or the wildcard for a multicast one.
  Endpoint destination() {
    if (const auto info = find<in_pktinfo>(IPPROTO_IP, IP_PKTINFO)) {
      const sockaddr_in v4{.sin_family = AF_INET, .sin_addr = info->ipi_spec_dst};
      return Endpoint::from(reinterpret_cast<const sockaddr*>(&v4));
    }
    Endpoint endpoint;
    const auto info = find<in6_pktinfo>(IPPROTO_IPV6, IPV6_PKTINFO);
    if (info && !IN6_IS_ADDR_MULTICAST(&info->ipi6_addr)) {
      std::memcpy(endpoint.address.data(), &info->ipi6_addr, endpoint.address.size());
    }
    return endpoint;
  }

  void setSource(const Endpoint& source) {
    if (source.isV4()) {
      in_pktinfo info{};
      std::memcpy(&info.ipi_spec_dst, &source.address[12], sizeof(info.ipi_spec_dst));
      put(IPPROTO_IP, IP_PKTINFO, info);
    } else {
      in6_pktinfo info{};
      std::memcpy(&info.ipi6_addr, source.address.data(), sizeof(info.ipi6_addr));
      put(IPPROTO_IPV6, IPV6_PKTINFO, info);
    }
  }

  SocketAddress remote;
  iovec data;
  alignas(cmsghdr) std::array<std::uint8_t, 192> control{};
  msghdr header{&remote.storage, remote.size, &data, 1, control.data(), control.size(), 0};
};

}  // namespace

class UdpServer::Sender : public Peer {
 public:
  Sender(const Endpoint& endpoint, const Endpoint& local, std::weak_ptr<WatchedSocket> socket,
         const Logins& logins)
      : Peer(Transport::Udp, endpoint, &logins), askedAt(local), socket_(std::move(socket)) {}

  void send(const OscMessage& message) override {
    const std::shared_ptr<WatchedSocket> socket = socket_.lock();
    if (!socket) return;
    std::vector<std::uint8_t> packet = encodeMessage(message);
    Datagram datagram(packet);
    datagram.remote = endpoint().toSocketAddress();
    datagram.setSource(askedAt);
    // A failure may be the news of an earlier datagram, to any address.
    if (sendmsg(socket->number(), &datagram.header, 0) >= 0) return;
    if (errno == EMSGSIZE && message.address != "/error") {
      send({"/error", {message.address, "the answer is too long for UDP; ask over TCP"}});
    } else {
      sendmsg(socket->number(), &datagram.header, 0);
    }
  }

  std::size_t room() const override { return kDatagramsPerRound; }
  bool isGone() const override { return hasBounced; }

  Endpoint askedAt;  // a connected socket takes replies only from the address that it sent to
  std::uint64_t lastPacket = 0;
  bool hasBounced = false;

 private:
  std::weak_ptr<WatchedSocket> socket_;
};

UdpServer::UdpServer(boost::asio::io_context& context, Descriptor socket, const Endpoint& local,
                     const AccessRules& access, OscGateway& gateway,
                     std::function<void(const Endpoint&)> onNewSender)
    : socket_(std::make_shared<WatchedSocket>(context, std::move(socket))),
      local_(local),
      access_(access),
      gateway_(gateway),
      onNewSender_(std::move(onNewSender)),
      forgetAt_(2 * kRememberedSenders),
      buffer_(kMaxPacketBytes) {
  socket_->whenReadable([this] { readSome(); });
}

UdpServer::~UdpServer() = default;

std::shared_ptr<Peer> UdpServer::peerAt(const Endpoint& endpoint) { return senderAt(endpoint); }

void UdpServer::readSome() {
  socket_->whenReadable([this] { readSome(); });
  int count = 0;
  while (count < kDatagramsPerTurn && readOne()) ++count;
  readErrors();
}

bool UdpServer::readOne() {
  Datagram datagram(buffer_);
  const ssize_t size = recvmsg(socket_->number(), &datagram.header, 0);
  if (size < 0) return errno != EAGAIN;
  const auto overflows = datagram.find<std::uint32_t>(SOL_SOCKET, SO_RXQ_OVFL);
  if (overflows && std::exchange(overflows_, *overflows) != *overflows) {
    overflowWarning_.log(fmt::format(
        "{} UDP packets have been lost to a full buffer; TCP would slow the sender", overflows_));
  }

  const Endpoint from = Endpoint::from(datagram.remote.get());
  const Endpoint to = datagram.destination();
  if (!access_.admits(from)) {
    refusedWarning_.log(fmt::format("ignored {}, which is not in the allow list", from.text()));
    return true;
  }
  if (from.address == to.address && from.port == local_.port) return true;  // our own reply

  const std::shared_ptr<Sender> sender = senderAt(from);
  if (sender->lastPacket == 0) onNewSender_(from);
  sender->lastPacket = ++packets_;
  sender->askedAt = to;
  sender->hasBounced = false;
  gateway_.receive(std::span(buffer_).first(size), sender);
  return true;
}

// ICMP errors say which of our datagrams found nobody.
void UdpServer::readErrors() {
  for (;;) {
    Datagram bounced({});
    if (recvmsg(socket_->number(), &bounced.header, MSG_ERRQUEUE) < 0) return;
    const auto found = senders_.find(Endpoint::from(bounced.remote.get()));
    if (found != senders_.end()) found->second->hasBounced = true;
  }
}

std::shared_ptr<UdpServer::Sender> UdpServer::senderAt(const Endpoint& endpoint) {
  if (senders_.size() >= forgetAt_) forgetIdleSenders();
  std::shared_ptr<Sender>& sender = senders_[endpoint];
  if (!sender) sender = std::make_shared<Sender>(endpoint, local_, socket_, access_.logins());
  return sender;
}

void UdpServer::forgetIdleSenders() {
  std::erase_if(senders_, [&](const auto& entry) {
    return entry.second.use_count() == 1 &&
           packets_ - entry.second->lastPacket > kRememberedSenders;
  });
  forgetAt_ = senders_.size() + kRememberedSenders;
}

}  // namespace descant
