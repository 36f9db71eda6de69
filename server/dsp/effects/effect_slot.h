// A place for one effect, which crossfades when the effect is replaced. Audio thread.
#pragma once

#include <cstddef>

#include "dsp/effects/effect.h"

namespace descant {

class EffectSlot {
 public:
  explicit EffectSlot(double rate = 48000);

  // Null is off. One that comes during a crossfade waits for its end, and only the last is kept.
  void replace(Effect* effect, bool atOnce);

  // As Effect::process.
  void process(const EffectSettings& settings, float* left, float* right, std::size_t frames);

  bool isRinging() const;
  bool isEmpty() const { return !current_ && fadeLeft_ == 0; }

  // Forgets what is ringing, and ends any crossfade.
  void rest();

  // Lets go of every effect at once.
  void clear();

 private:
  void startFade(AudioRef<Effect> effect);
  void crossfade(const EffectSettings& settings, float* left, float* right, std::size_t frames);

  std::size_t fadeFrames_;
  std::size_t fadeLeft_ = 0;
  AudioRef<Effect> current_;
  AudioRef<Effect> leaving_;
  AudioRef<Effect> newest_;  // differs from current_ only while it waits
  EffectSettings currentSettings_;
  EffectSettings leavingSettings_;
};

}  // namespace descant
