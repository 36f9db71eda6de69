// A low shelf, a peak and a high shelf, with the responses of the Audio EQ Cookbook. They are
// state-variable filters after A. Simper, which a dock may move at any speed.
#pragma once

#include "dsp/effects/wet_effect.h"

namespace descant {

class Equalizer final : public WetEffect {
 public:
  explicit Equalizer(double rate) : rate_(rate) {}

 private:
  static constexpr std::size_t kBands = 3;

  struct Tuning {
    float keep, cross, direct;  // as in the voices' filters
    float input, band, low;     // gains
  };
  struct Integrators {
    float band = 0, low = 0;
  };

  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;
  Tuning tune(std::size_t band, const EffectSettings& settings) const;
  void runBand(std::size_t band, const Tuning& to, const Block& block);

  double rate_;
  std::array<Tuning, kBands> tunings_{};  // at the end of the last block
  std::array<std::array<Integrators, 2>, kBands> states_{};
};

}  // namespace descant
