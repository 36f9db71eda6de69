// The last stage: DC blocker, gain, limiter. Its output is finite, whatever comes in.
#pragma once

#include <cstddef>

#include "dsp/filters/dc_blocker.h"
#include "dsp/master/limiter.h"

namespace descant {

class Master {
 public:
  explicit Master(double rate) : dcBlocker_(rate), limiter_(rate) {}

  // In place, for any number of frames. The gain reaches `gainTo` on the last of them.
  void process(float* left, float* right, std::size_t frames, float gainFrom, float gainTo,
               bool dcBlock, bool limiter);

  // Whether silence would come out as it went in, and change nothing.
  bool isAtRest() const { return dcBlocker_.isAtRest() && limiter_.isAtRest(); }

 private:
  DcBlocker dcBlocker_;
  Limiter limiter_;
};

}  // namespace descant
