// A sampler of few bits and a low rate, without any filter: its aliases are the point.
#pragma once

#include "dsp/effects/wet_effect.h"

namespace descant {

class Crush final : public WetEffect {
 public:
  explicit Crush(double rate) : rate_(rate) {}

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  double rate_;
  double untilNext_ = 0;  // in samples of its own rate
  std::array<float, 2> held_{};
};

}  // namespace descant
