#include "io/net/osc/osc_gateway.h"

#include <cmath>

#include "control/clocks/frame_clock.h"
#include "control/clocks/sender_clocks.h"
#include "control/clocks/stamp_order.h"
#include "control/controller.h"
#include "io/service/log.h"
#include "protocol/bad_input.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

// As much of a malformed packet's address as can be made out.
std::string apparentAddress(std::span<const std::uint8_t> packet) {
  const std::string_view text(reinterpret_cast<const char*>(packet.data()), packet.size());
  return text.starts_with('/') ? printable(text.substr(0, text.find('\0'))) : "";
}

}  // namespace

class OscGateway::Timing {
 public:
  explicit Timing(const FrameClock& clock) : clock_(clock) {}

  Frame frameOf(Timetag stamp, const Client& client) {
    // Some senders write 0 where OSC asks for 1.
    if (stamp <= kImmediately) return kAtOnce;
    const auto reading = senders_.read(client.name(), stamp, Instant::now());
    if (const auto ahead = reading.secondsAhead) {
      logWarning("the clock of {} is {:.1f} s {} ours; its timetags will be corrected",
                 client.name(), std::abs(*ahead), *ahead > 0 ? "ahead of" : "behind");
    }
    const Frame present = clock_.frameAt(steadySeconds());
    return std::max(kAtOnce, order_.settle(stamp, clock_.frameAt(reading.time), present));
  }

 private:
  const FrameClock& clock_;
  SenderClocks senders_;
  StampOrder order_;
};

OscGateway::OscGateway(Controller& controller, const FrameClock& clock,
                       std::function<void()> requestPoll)
    : controller_(controller),
      requestPoll_(std::move(requestPoll)),
      timing_(std::make_unique<Timing>(clock)) {}

OscGateway::~OscGateway() = default;

void OscGateway::receive(std::span<const std::uint8_t> packet,
                         const std::shared_ptr<Client>& client) {
  const auto refuse = [&](std::span<const std::uint8_t> bytes, const char* cause) {
    controller_.sendError(*client, apparentAddress(bytes), cause);
  };
  std::vector<OscBundle> bundles;
  try {
    bundles = decodePacket(packet, refuse);
  } catch (const BadInput& error) {
    refuse(packet, error.what());
  }
  for (OscBundle& bundle : bundles) {
    controller_.receive(std::move(bundle.messages), timing_->frameOf(bundle.time, *client), client);
  }
  requestPoll_();
}

}  // namespace descant
