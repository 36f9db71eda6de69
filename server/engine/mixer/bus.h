// A shared pair of effects that parts send to. It runs only while it is fed or ringing. Audio
// thread.
#pragma once

#include "engine/commands/command.h"
#include "engine/mixer/channel_strip.h"
#include "engine/mixer/effect_chain.h"

namespace descant {

class Bus {
 public:
  // It has no effects until it is given their types.
  Bus(MixBuffers& buffers, std::size_t index);

  // One of its own parameters.
  void set(const SetParameter& change, Frame now);
  void skip(Frame frames);
  // Fades out what rings in it.
  void flush() {
    if (isAwake_) effects_.flush();
  }
  bool isAwake() const { return isAwake_; }

  // For the tick that begins at `start`, once all the parts have been mixed.
  void render(Frame start, const Beat& beat);

 private:
  const Timing& timing_;
  std::size_t index_;
  StereoTick& input_;
  bool isAwake_ = false;
  EffectChain effects_;
  std::array<Glide, param::kEffect.end() - param::kEffect.first> values_;  // as a part's effects
  ChannelStrip strip_;
};

}  // namespace descant
