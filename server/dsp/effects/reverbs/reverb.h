// The reverb effect: allpass diffusers into a feedback delay network of 16 lines.
//
// What is modulated is the feedback matrix, not the delays. It stays orthogonal and no line is
// interpolated, so the network loses nothing by itself, and the time is true at every frequency.
//
// It runs in steps of its own, a step behind its input, so how frames arrive makes no difference.
#pragma once

#include <array>
#include <vector>

#include "dsp/effects/reverbs/decay.h"
#include "dsp/effects/reverbs/reverb_step.h"
#include "dsp/effects/reverbs/step_ring.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Reverb final : public WetEffect {
 public:
  Reverb(double rate, SimdPath simd);

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  void runStep(const EffectSettings& settings);
  void aimGains();
  double aimDiffusers();
  void aimRotations(float cycles);

  double rate_;
  SimdPath simd_;
  std::vector<StepRing> diffuserRings_;  // the left's, then the right's
  std::vector<StepRing> lineRings_;
  Decay decay_;
  bool gainsMoving_ = false;
  float depth_ = 0;
  std::array<float, ReverbStep::kLines / 2> phases_{};  // of the rotations, -0.5..0.5 cycles
  std::size_t filled_ = 0;                              // frames of the next step
  ReverbStep step_;
};

}  // namespace descant
