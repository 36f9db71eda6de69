// The fader, balance, mute, sends and output of a part or a bus. Audio thread.
//
// It has no buffer: it works out a gain for each destination, and what it is given goes straight
// there.
#pragma once

#include "engine/mixer/mix_buffers.h"
#include "engine/time/glide.h"

namespace descant {

class ChannelStrip {
 public:
  // A change begins at `now`, and takes `frames`.
  struct Move {
    Frame now;
    Frame frames;
  };

  ChannelStrip(MixBuffers& buffers, std::size_t meter) : buffers_(buffers), meter_(meter) {}

  void setLevel(float level, Move move) { start(level_, level, move); }
  void setPan(float pan, Move move) { start(pan_, pan, move); }
  void setSend(std::size_t bus, float level, Move move) { start(sends_[bus], level, move); }
  void setAudible(bool isAudible, Move move) { start(audible_, isAudible ? 1 : 0, move); }
  // From 0. A pair that does not exist is the first. The sound is crossfaded between the pairs.
  void setOutput(std::size_t pair, Move move);
  // Moves glides on by the frames that a dropout has lost.
  void skip(Frame frames);

  // The input begins at `now`, lies within one tick, and is left silent.
  void mix(const StripInput& input, Frame now) {
    if (!areTapsSteady_ || buffers_.isMetering != hasMeterTap_) findTaps(now, input.frames);
    buffers_.distribute(input, {taps_.data(), tapCount_}, now & (buffers_.timing.tick - 1));
  }

 private:
  void start(Glide& glide, float value, Move move);
  void findTaps(Frame now, std::size_t frames);

  MixBuffers& buffers_;
  std::size_t meter_;
  bool areTapsSteady_ = false;
  bool hasMeterTap_ = false;
  std::size_t tapCount_ = 0;
  std::array<Tap, kMaxOutputs + kBuses + 1> taps_{};
  Glide level_{1}, pan_{0}, audible_{1};
  std::array<Glide, kBuses> sends_;
  std::array<Glide, kMaxOutputs> pairs_{Glide(1)};  // each one's share of the sound
};

}  // namespace descant
