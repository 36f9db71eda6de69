// Measures the share of real time that rendering takes, and decides when voices must go.
#pragma once

#include <cstddef>
#include <cstdint>

namespace descant {

class OverloadGuard {
 public:
  explicit OverloadGuard(double rate) : rate_(rate) {}

  // Rendering `frames` with `voices` took `seconds`. Returns how many voices to shed.
  std::size_t addCycle(std::uint32_t frames, double seconds, std::size_t voices);

  // Averaged over about half a second; 1 is all the time there is.
  double load() const { return load_; }

 private:
  double rate_;
  double load_ = 0;
  double audioSeconds_ = 0;  // of the block being measured
  double busySeconds_ = 0;
  double graceSeconds_ = 0;
  int heavyBlocks_ = 0;
  double lightestHeavyLoad_ = 0;
};

}  // namespace descant
