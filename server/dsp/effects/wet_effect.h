// What all the effects share: the mix, and knowing when the tail has died. A subclass makes the
// wet signal alone.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "dsp/effects/effect.h"

namespace descant {

class WetEffect : public Effect {
 public:
  void process(const EffectSettings& settings, float* left, float* right, std::size_t frames) final;
  bool isRinging() const final { return !resting_ && quietFrames_ <= longestGap(); }
  void rest() final;

 protected:
  struct Block {
    const EffectSettings& from;  // the settings on the frame before it
    const EffectSettings& to;
    std::array<const float*, 2> dry;
    std::array<float*, 2> wet;
    std::size_t frames;
  };

  // For an effect whose past would not be missed: it then costs nothing while its mix stays at 0.
  void sleepWhileUnheard(double rate);

  // Called before the first block, and the first after a rest: forgets all, and takes the settings.
  virtual void start(const EffectSettings& settings) = 0;

  virtual void render(const Block& block) = 0;

  // The most frames that sound can stay inside without any coming out.
  virtual std::size_t longestGap() const = 0;

 private:
  bool sleepsThrough(const EffectSettings& settings, std::size_t frames);
  void renderWaking(Block block);
  void countQuietFrames(const Block& block);

  EffectSettings last_;
  bool resting_ = true;
  float highestMix_ = 0;  // since the start; a dock may come back to it
  std::uint64_t quietFrames_ = 0;

  std::size_t framesToSleep_ = 0;  // 0 is never
  std::size_t framesToWake_ = 0;
  std::size_t unheardFrames_ = 0;
  std::size_t wakeLeft_ = 0;  // frames
};

}  // namespace descant
