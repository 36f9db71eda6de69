// Six swept allpasses with feedback, which make three notches against the dry sound. The right side
// sweeps a quarter of a cycle ahead.
#pragma once

#include "dsp/effects/cycle.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Phaser final : public WetEffect {
 public:
  explicit Phaser(double rate) : rate_(rate), cycle_(rate) {}

 private:
  struct Side {
    std::array<float, 6> states{};
    float coefficient = 0;  // at the end of the last block
    float last = 0;
  };

  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;
  float coefficientOf(std::size_t side, const EffectSettings& settings) const;

  double rate_;
  Cycle cycle_;
  std::array<Side, 2> sides_;
};

}  // namespace descant
