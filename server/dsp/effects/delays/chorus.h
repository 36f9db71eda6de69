// The chorus effect: two swept copies on each side. The four are a quarter of a cycle apart, so
// that some are always moving, and their pitches average to the input's.
#pragma once

#include <array>

#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/delays/sweep.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Chorus final : public WetEffect {
 public:
  explicit Chorus(double rate);

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  float framesPerMs_;
  Sweep sweep_;
  std::array<DelayLine, 2> lines_;
};

}  // namespace descant
