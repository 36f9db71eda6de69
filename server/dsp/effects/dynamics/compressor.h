// A feed-forward peak compressor with a soft knee, which turns both sides down together. It smooths
// the reduction in decibels, after D. Giannoulis, M. Massberg and J. Reiss (2012).
#pragma once

#include "dsp/effects/wet_effect.h"

namespace descant {

class Compressor final : public WetEffect {
 public:
  explicit Compressor(double rate) : rate_(rate) {}

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;
  double shareFor(float seconds) const;

  double rate_;
  // In dB: what the last peaks asked for, and what is applied.
  double wanted_ = 0;
  double reduction_ = 0;
};

}  // namespace descant
