// A rotary speaker: a horn for what is above 800 Hz, and a slower drum for the rest. `rate` is the
// horn's, and `depth` is how far its mouth moves, in metres up to 1.
#pragma once

#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/delays/sweep.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Rotary final : public WetEffect {
 public:
  explicit Rotary(double rate);

 private:
  // A Butterworth section of the Linkwitz-Riley crossover.
  struct Section {
    float band = 0, low = 0;
  };
  struct Bands {
    float low, high;
  };

  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;
  Bands split(Section& section, float x) const;

  float framesPerMetre_;
  float tangent_;
  float size_ = 0;
  Sweep horn_, drum_;
  std::array<std::array<Section, 3>, 2> sections_;
  std::array<DelayLine, 2> lines_;
};

}  // namespace descant
