// A short swept delay with feedback. The right side sweeps a quarter of a cycle ahead.
#pragma once

#include <array>

#include "dsp/effects/damping.h"
#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/delays/sweep.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Flanger final : public WetEffect {
 public:
  explicit Flanger(double rate);

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  double rate_;
  Sweep sweep_;
  std::array<DelayLine, 2> lines_;
  std::array<Damper, 2> dampers_;
};

}  // namespace descant
