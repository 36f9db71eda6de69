// A delay line that is read and written a whole reverb step at a time, without a wrap inside it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "dsp/effects/reverbs/reverb_step.h"

namespace descant {

class StepRing {
 public:
  // A reader may look `reach` frames to either side. The delay is at least a step plus that.
  StepRing(std::size_t delay, std::size_t reach)
      : delay_(delay),
        reach_(reach),
        size_((delay + reach + 2 * kStep - 1) / kStep * kStep),
        samples_(size_ + 2 * kStep) {}

  std::size_t delay() const { return delay_; }

  // Takes constant time: what is stale is wiped as reading comes to it.
  void forget() {
    next_ = 0;
    stale_ = size_ - delay_ - reach_;
  }

  struct Step {
    const float* read;
    float* write;
  };

  // The caller fills `write` before it asks again.
  Step advance() {
    const std::size_t back = delay_ + reach_;
    const std::size_t first = next_ >= back ? next_ - back : next_ + size_ - back;
    const std::size_t end = first + kStep + 2 * reach_;
    float* samples = samples_.data();
    if (stale_ < size_) {
      const std::size_t wiped = std::min(end, size_);
      std::fill(samples + stale_, samples + wiped, 0);
      stale_ = wiped;
    }
    if (end > size_) std::copy(samples, samples + end - size_, samples + size_);

    const Step step{samples + first + reach_, samples + next_};
    next_ = next_ + kStep == size_ ? 0 : next_ + kStep;
    return step;
  }

 private:
  static constexpr std::size_t kStep = ReverbStep::kFrames;

  std::size_t delay_;
  std::size_t reach_;  // at most half a step
  std::size_t size_;
  std::vector<float> samples_;  // past size_, a copy of the start
  std::size_t next_ = 0;
  std::size_t stale_ = 0;  // from here to size_
};

}  // namespace descant
