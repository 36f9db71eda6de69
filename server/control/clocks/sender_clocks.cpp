#include "control/clocks/sender_clocks.h"

#include <algorithm>
#include <utility>

#include "control/clocks/frame_clock.h"
#include "protocol/osc/timetag.h"

namespace descant {
namespace {

// All in seconds from the moment of arrival.
constexpr double kLatestStamp = -1;
constexpr double kFurthestStamp = 60;
constexpr double kCorrectedLead = 0.1;
constexpr double kLongestCorrectedLead = 0.5;

bool isPlausibleLead(double lead) { return lead >= kLatestStamp && lead <= kFurthestStamp; }
bool isTypicalLead(double lead) { return lead >= -0.05 && lead <= 1; }

}  // namespace

Instant Instant::now() {
  // Being preempted between the two clocks would shift an event, so such a reading is repeated.
  for (int tries = 1;; ++tries) {
    const double before = steadySeconds();
    const Timetag wall = toTimetag(std::chrono::system_clock::now());
    const double after = steadySeconds();
    if (after - before < 5e-6 || tries == 4) return {wall, (before + after) / 2};
  }
}

double Instant::steadyTimeOf(Timetag stamp) const { return steady + secondsBetween(wall, stamp); }

SenderClocks::Reading SenderClocks::read(const std::string& name, Timetag stamp,
                                         const Instant& now) {
  Sender& sender = find(name, now);
  const double lead = secondsBetween(now.wall, stamp);
  const bool isOwnClockPlausible = isPlausibleLead(sender.clock.steadyTimeOf(stamp) - now.steady);
  // A sender that only stalled once is trusted again at a rest, where no order can be upset.
  const bool hasRecovered = isTypicalLead(lead) && sender.lastEvent < now.steady;

  if (isPlausibleLead(lead) && (!sender.isWrong || !isOwnClockPlausible || hasRecovered)) {
    sender.clock = now;
    sender.isWrong = false;
  } else {
    sender.isWrong = true;
    if (!isOwnClockPlausible) {
      // After what it has scheduled already, lest a note-off overtake its note.
      sender.clock = {stamp, std::clamp(sender.lastEvent + 0.001, now.steady + kCorrectedLead,
                                        now.steady + kLongestCorrectedLead)};
    }
  }

  Reading reading{sender.clock.steadyTimeOf(stamp)};
  if (sender.isWrong && !std::exchange(sender.wasReported, true)) reading.secondsAhead = lead;
  sender.lastHeard = now.steady;
  sender.lastEvent = std::max(sender.lastEvent, reading.time);
  return reading;
}

SenderClocks::Sender& SenderClocks::find(const std::string& name, const Instant& now) {
  if (const auto known = senders_.find(name); known != senders_.end()) return known->second;
  if (senders_.size() == kRemembered) {
    senders_.erase(std::min_element(
        senders_.begin(), senders_.end(),
        [](const auto& a, const auto& b) { return a.second.lastHeard < b.second.lastHeard; }));
  }
  return senders_[name] = Sender{now};
}

}  // namespace descant
