#include "control/clocks/midi_clock.h"

#include <cmath>

namespace descant {
namespace {

constexpr int kTicksPerBeat = 24;
constexpr std::size_t kTicksFitted = 2 * kTicksPerBeat;
constexpr double kLongestTickSeconds = 0.3;  // a little over that of the slowest tempo

// Least squares, which evens out jitter far better than the two ends would.
double fittedInterval(const std::deque<double>& ticks) {
  double offset = -(static_cast<double>(ticks.size()) - 1) / 2;
  double products = 0;
  double squares = 0;
  for (const double time : ticks) {
    products += offset * (time - ticks.front());
    squares += offset * offset;
    offset += 1;
  }
  return products / squares;
}

}  // namespace

std::optional<double> MidiClockFollower::tick(SenderId sender, double seconds) {
  if (ticks_.empty() || std::abs(seconds - ticks_.back()) > kLongestTickSeconds) {
    ticks_.clear();
    sender_ = sender;
    sinceEstimate_ = 0;
  }
  if (sender != sender_) return std::nullopt;
  ticks_.push_back(seconds);
  if (ticks_.size() > kTicksFitted) ticks_.pop_front();
  if (++sinceEstimate_ < kTicksPerBeat / 2) return std::nullopt;
  sinceEstimate_ = 0;
  const double interval = fittedInterval(ticks_);
  if (interval <= 0) return std::nullopt;
  return 60 / (kTicksPerBeat * interval);
}

}  // namespace descant
