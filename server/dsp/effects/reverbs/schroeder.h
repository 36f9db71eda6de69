// Schroeder's reverberator, once for each side: four combs side by side, then two allpasses.
#pragma once

#include <array>
#include <vector>

#include "dsp/effects/damping.h"
#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/reverbs/decay.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Schroeder final : public WetEffect {
 public:
  explicit Schroeder(double rate);

 private:
  struct Gains {
    float input = 0;
    float feedback = 0;
    float pole = 0;
  };

  struct Loop {
    explicit Loop(std::size_t frames) : delay(frames), line(frames) {}

    std::size_t delay;
    DelayLine line;
    Damper damper;
    Gains before;  // the block
    Gains after;
  };

  struct Side {
    std::vector<Loop> combs;
    std::vector<Loop> allpasses;
  };

  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  void tune();
  static void addComb(Loop& comb, const float* in, float* out, std::size_t frames);
  static void runAllpass(Loop& allpass, float* samples, std::size_t frames);

  double rate_;
  Decay decay_;
  std::array<Side, 2> sides_;
};

}  // namespace descant
