// The chorus of a string machine: three copies on each side, a third of a cycle apart in a slow
// sweep and in a quick vibrato, so that the whole never swings one way.
#pragma once

#include <array>

#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/delays/sweep.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Ensemble final : public WetEffect {
 public:
  explicit Ensemble(double rate);

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  float framesPerMs_;
  Sweep slow_, quick_;
  std::array<DelayLine, 2> lines_;
};

}  // namespace descant
