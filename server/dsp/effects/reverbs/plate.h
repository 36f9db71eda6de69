// J. Dattorro's plate (1997): four allpasses into a figure of eight, each half of which is a swept
// allpass, a delay, a damper, an allpass and a delay. Here every delay, also inside an allpass,
// loses in proportion to its length, so that all modes die at the rate that `time` sets.
#pragma once

#include <vector>

#include "dsp/effects/damping.h"
#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/delays/sweep.h"
#include "dsp/effects/reverbs/decay.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Plate final : public WetEffect {
 public:
  explicit Plate(double rate);

 private:
  struct Stage {
    Stage(std::size_t frames, std::size_t spare) : delay(frames), line(frames + spare) {}

    float delayed() const { return gain * line.read(delay); }
    float allpass(float x, float past, float coefficient) {
      const float now = x - coefficient * past;
      line.write(now);
      return past + coefficient * now;
    }

    std::size_t delay;
    DelayLine line;
    float gain = 0;
    float wantedGain = 0;
  };

  struct Tap {
    std::size_t stage, delay;
    float sign;
  };

  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;
  void tune();
  void moveGains(float share);  // of the way to the wanted ones
  void runHalf(std::size_t half, float input, float sweep);

  double rate_;
  float swing_;  // frames
  Decay decay_;
  Sweep sweep_;
  std::vector<Stage> diffusers_;
  std::vector<Stage> tank_;  // four for each half
  std::array<std::vector<Tap>, 2> taps_;
  std::array<Damper, 2> dampers_;
  float pole_ = 0;
  float inputGain_ = 0;
};

}  // namespace descant
