// The effects of one event that need its past sound. Each is made on the control thread, for the
// highest rate that its voice may run at, and then used on the audio thread.
#pragma once

#include <array>
#include <optional>

#include "dsp/effects/delays/delay_line.h"
#include "engine/events/event_settings.h"

namespace descant {

// One voice's frames within a buffer of several, to be changed in place.
struct VoiceFrames {
  float& at(std::size_t side, std::size_t frame) const { return sides[side][frame * stride]; }

  std::array<float*, 2> sides;
  std::size_t stride;
  std::size_t frames;
  float rate;
};

// Overlapping grains. Each starts where the past best matches the one before it, so that a steady
// tone keeps its phase and comes out in tune.
class PitchShifter {
 public:
  explicit PitchShifter(double highestRate);
  void process(const VoiceFrames& voice, float ratio);

 private:
  float matchingDelay(float shortest, float rate) const;

  std::array<DelayLine, 2> lines_;
  float oldDelay_ = 2, newDelay_ = 2;  // frames
  float share_ = 1;                    // of the new grain
  float oldGain_ = 0;                  // 0 before a first grain that is read fast
  bool hasGrain_ = false;
};

// Adds a copy whose delay swings.
class EventPhaser {
 public:
  explicit EventPhaser(double highestRate);
  void process(const VoiceFrames& voice, float hertz, float depth);

 private:
  std::array<DelayLine, 2> lines_;
  float phase_ = 0;  // cycles
};

// Plays each stretch between upward zero crossings faster, during the next one.
class Squiz {
 public:
  explicit Squiz(double highestRate);
  void process(const VoiceFrames& voice, float ratio);

 private:
  struct Side {
    DelayLine line;
    float age = 0;      // frames since the last crossing
    float stretch = 0;  // frames between the last two
  };
  std::array<Side, 2> sides_;
};

struct EventDelays {
  EventDelays() = default;
  EventDelays(const EventSettings& event, double highestRate);

  std::optional<PitchShifter> pitchShifter;
  std::optional<EventPhaser> phaser;
  std::optional<Squiz> squiz;
};

}  // namespace descant
