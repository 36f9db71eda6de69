// Saturation towards a square of 0.707, as a gain that follows the signal's power with a short lag.
// The lag keeps edges from getting steeper, so it needs no oversampling, has no delay, and mixes
// with the dry sound without a comb.
#pragma once

#include "dsp/effects/damping.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Drive final : public WetEffect {
 public:
  explicit Drive(double rate);

 private:
  struct Side {
    std::array<Damper, 2> power;
    Damper tone;
  };

  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  double rate_;
  float lag_;  // a pole
  std::array<Side, 2> sides_;
};

}  // namespace descant
