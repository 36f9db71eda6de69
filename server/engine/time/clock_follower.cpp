#include "engine/time/clock_follower.h"

#include <algorithm>
#include <cmath>

namespace descant {
namespace {

constexpr std::size_t kTicksBetweenTempos = ClockFollower::kTicksPerBeat / 2;
constexpr std::size_t kTicksToSettle = 15 * kTicksBetweenTempos;
constexpr double kSettledTolerance = 0.0018;  // relative
constexpr double kLeastJitter = 2e-5;         // seconds: ticks fall on whole frames
// A tick strays if it is off the line by four times the jitter, within these limits. A steady clock
// may begin to jitter at any time; but at a Start, a small step is more likely to be meant.
constexpr double kLeastJump = 0.001, kLeastStray = 0.0035, kMostStray = 0.0045;

double bpmOf(double interval) { return 60 / (ClockFollower::kTicksPerBeat * interval); }

}  // namespace

ClockFollower::Reading ClockFollower::tick(double seconds, double tempo, bool mayJump) {
  add(seconds, mayJump);
  line_ = fit();
  if (count_ >= kTicksPerBeat) jitter_ = std::max(line_.jitter, kLeastJitter);
  Reading reading{seconds - line_.last, tempo};
  if (line_.interval <= 0) return reading;

  // Jitter alone can tilt a line of few ticks this far.
  const auto ticks = static_cast<double>(std::min(count_, kMostTicks));
  const double found = bpmOf(line_.interval);
  const double doubt = 3.5 * jitter_ / ((ticks - 1) * line_.interval);
  const bool differs = std::abs(found / tempo - 1) > doubt;
  if (differs || count_ >= kTicksPerBeat) reading.speed = found;
  const bool isDue = count_ % kTicksBetweenTempos == 0 && (differs || count_ >= kTicksToSettle);
  if (isDue) reading.tempo = tempoToTake(found, tempo);
  return reading;
}

// A whole number of beats a minute, where the ticks allow it.
std::optional<double> ClockFollower::tempoToTake(double found, double present) const {
  const auto ticks = static_cast<double>(std::min(count_, kMostTicks));
  const double deviation = found * jitter_ * std::sqrt(12 / ticks) / (ticks * line_.interval);
  const double tolerance = count_ > kTicksToSettle ? kSettledTolerance * found : 2 * deviation;
  if (std::abs(found - present) <= std::max(tolerance, 0.006)) return std::nullopt;
  const bool isWhole = std::abs(found - std::round(found)) <= 3 * deviation;
  return isWhole ? std::round(found) : std::round(found * 100) / 100;
}

// A stray tick pulls at the line only a little. After a stall the ticks come back to it, and after
// a change of tempo they do not.
void ClockFollower::add(double seconds, bool mayJump) {
  const double expected = line_.last + line_.interval;
  const double distance = seconds - expected;
  const auto limitFrom = [&](double least) {
    return std::clamp(4 * jitter_, least, kMostStray) * (count_ < kTicksBetweenTempos ? 3 : 1);
  };
  const double limit = limitFrom(kLeastStray);
  if (mayJump && std::abs(distance) > limitFrom(kLeastJump)) restart();
  const bool isStray = count_ >= 3 && std::abs(distance) > limit;
  if (!isStray || (strayCount_ > 0 && distance * strays_[0].distance < 0)) strayCount_ = 0;
  if (!isStray) return store(seconds);

  strays_[strayCount_++] = {seconds, distance};
  if (strayCount_ == kStrayTicks && std::abs(distance) > 0.8 * std::abs(strays_[0].distance)) {
    strayCount_ = 0;
    restart();
    for (const Stray& stray : strays_) store(stray.seconds);
    return;
  }
  if (strayCount_ == kStrayTicks) {
    std::shift_left(strays_.begin(), strays_.end(), 1);
    --strayCount_;
  }
  store(expected + std::copysign(limit, distance));
}

void ClockFollower::store(double seconds) { times_[count_++ % kMostTicks] = seconds; }

// Least squares, with the ticks numbered from their middle and the times from the last.
ClockFollower::Line ClockFollower::fit() const {
  const std::size_t count = std::min(count_, kMostTicks);
  const double origin = times_[(count_ - 1) % kMostTicks];
  if (count < 2) return {origin};
  const auto ticks = static_cast<double>(count);
  const double half = (ticks - 1) / 2;
  double sum = 0, squares = 0, products = 0;
  for (std::size_t n = 0; n < count; ++n) {
    const double time = times_[(count_ - count + n) % kMostTicks] - origin;
    sum += time;
    squares += time * time;
    products += time * (static_cast<double>(n) - half);
  }
  const double interval = products / (ticks * (ticks * ticks - 1) / 12);
  const double unexplained = squares - sum * sum / ticks - interval * products;
  return {origin + sum / ticks + half * interval, interval,
          std::sqrt(std::max(unexplained, 0.0) / ticks)};
}

}  // namespace descant
