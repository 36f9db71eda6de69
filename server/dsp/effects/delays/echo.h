// `echo`, and `delay`, which is an echo without feedback, damping or ping-pong. The time is a whole
// number of frames, so that repeats lose nothing, and a new time is reached by a crossfade.
#pragma once

#include <array>
#include <cstddef>

#include "dsp/effects/damping.h"
#include "dsp/effects/delays/delay_line.h"
#include "dsp/effects/wet_effect.h"

namespace descant {

class Echo final : public WetEffect {
 public:
  Echo(double rate, bool repeats);

 private:
  void start(const EffectSettings& settings) override;
  void render(const Block& block) override;
  std::size_t longestGap() const override;

  std::size_t framesOf(float seconds) const;
  std::array<float, 2> readTaps(std::size_t wantedDelay);

  double rate_;
  bool repeats_;
  std::size_t fadeFrames_;
  std::array<DelayLine, 2> lines_;
  std::array<Damper, 2> dampers_;
  std::uint64_t written_ = 0;  // since the start; what is older counts as silence
  std::size_t delay_ = 1;
  std::size_t oldDelay_ = 1;
  std::size_t fadeLeft_ = 0;
};

}  // namespace descant
