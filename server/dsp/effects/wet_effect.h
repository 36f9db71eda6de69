#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "dsp/effect.h"

namespace descant {

// What all the effects share: the mix, and knowing when the tail has died. A subclass makes the
// wet signal alone.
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

  // Called before the first block, and the first after a rest: forgets all, and takes the settings.
  virtual void start(const EffectSettings& settings) = 0;

  virtual void render(const Block& block) = 0;

  // The most frames that sound can stay inside without any coming out.
  virtual std::size_t longestGap() const = 0;

 private:
  void countQuietFrames(const Block& block);

  EffectSettings last_;
  bool resting_ = true;
  std::uint64_t quietFrames_ = 0;
};

}  // namespace descant
