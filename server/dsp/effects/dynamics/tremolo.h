// A level that falls and rises as a sine, and is at its top when a cycle starts.
#pragma once

#include "dsp/effects/cycle.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Tremolo final : public WetEffect {
 public:
  explicit Tremolo(double rate) : cycle_(rate) {}

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override { return kMaxEffectFrames; }
  float gainOf(std::size_t side, const EffectSettings& settings) const;

  Cycle cycle_;
  float depth_ = 0;               // follows the setting within 1,000 frames
  std::array<float, 2> gains_{};  // at the end of the last block
};

}  // namespace descant
