// A limit on how often something may happen: a token bucket.
#pragma once

#include <algorithm>
#include <chrono>

namespace descant {

class RateLimit {
 public:
  using Clock = std::chrono::steady_clock;

  RateLimit(double burst, double perSecond)
      : burst_(burst), perSecond_(perSecond), tokens_(burst) {}

  bool take(Clock::time_point now = Clock::now()) {
    const std::chrono::duration<double> passed = now - last_;
    tokens_ = std::min(burst_, tokens_ + passed.count() * perSecond_);
    last_ = now;
    if (tokens_ < 1) return false;
    tokens_ -= 1;
    return true;
  }

 private:
  double burst_;
  double perSecond_;
  double tokens_;
  Clock::time_point last_;
};

}  // namespace descant
