#include "io/net/osc/meter_feed.h"

#include "control/controller.h"
#include "protocol/bad_input.h"
#include "protocol/osc/address.h"

namespace descant {
namespace {

constexpr std::chrono::milliseconds kMeterInterval{50};

std::string meterAddress(std::size_t n) {
  return n < kParts ? partPrefix(n) + "/meter" : fmt::format("/bus/{}/meter", n - kParts + 1);
}

}  // namespace

void MeterFeed::start(const std::shared_ptr<Peer>& peer) {
  stop(*peer);
  if (listeners_.size() == kMaxSubscribers) {
    std::erase_if(listeners_, [](const Listener& one) { return one.peer->isGone(); });
  }
  if (listeners_.size() == kMaxSubscribers) {
    throw BadInput("too many subscribers to the meters: the limit is {}", kMaxSubscribers);
  }
  listeners_.push_back({peer, ~std::bitset<kMeters>()});
  if (timer_.isSet()) return;
  if (Meters* meters = controller_.meters()) {
    meters->take();  // left from an earlier listener
    meters->turn(true);
  }
  timer_.set(kMeterInterval, [this] { sendRound(); });
}

void MeterFeed::stop(const Peer& peer) {
  std::erase_if(listeners_, [&](const Listener& one) { return one.peer.get() == &peer; });
}

void MeterFeed::sendRound() {
  std::erase_if(listeners_, [](const Listener& one) { return one.peer->hasLeft(); });
  Meters* const meters = controller_.meters();
  if (meters) meters->turn(!listeners_.empty());
  if (listeners_.empty()) return;
  timer_.set(kMeterInterval, [this] { sendRound(); });
  const Peaks peaks = meters ? meters->take() : Peaks{};
  for (Listener& listener : listeners_) {
    if (listener.peer->room() == 0) continue;
    for (std::size_t n = 0; n < kMeters; ++n) {
      const auto [left, right] = peaks[n];
      const bool sounds = left > 0 || right > 0;
      if (sounds || listener.maySound[n]) listener.peer->send({meterAddress(n), {left, right}});
      listener.maySound[n] = sounds;
    }
  }
}

}  // namespace descant
