// The engine's tick, its fixed durations, and its position in beats.
#pragma once

#include <cmath>

#include "engine/units.h"

namespace descant {

inline constexpr std::size_t kLongestTick = 32;  // frames
inline constexpr std::size_t kMaxOversample = 4;

// Some frames within one tick.
struct Span {
  Frame end() const { return start + static_cast<Frame>(frames); }

  Frame start = 0;
  std::size_t frames = 0;
};

// The engine's fixed durations, in frames.
struct Timing {
  explicit Timing(double framesPerSecond) : rate(framesPerSecond) {}

  Frame frames(double seconds) const { return std::llround(seconds * rate); }

  double rate;
  Frame tick = rate < 32000 ? 16 : kLongestTick;  // keeps the control rate above 1 kHz
  Frame smoothing = frames(0.018);                // of a step in a parameter or controller
  // Until what a controller moves is still: a tick more, for macros and free LFOs that read a
  // voice.
  Frame settling = smoothing + tick;
  Frame expression = frames(0.008);  // of a step in bend, pressure or timbre
  Frame fadeOut = frames(0.005);     // of a stolen or choked voice
  Frame crossfade = frames(0.01);    // between two waves, algorithms or filter types
  Frame tailFade = frames(0.05);     // of the effects of an earlier sound that has to give way
  Frame shortestNote = frames(0.01);
};

// Musical time, as of the start of the tick.
struct Beat {
  double positionAt(Frame now, double rate) const {
    return position + static_cast<double>(now - frame) * speed / (60 * rate);
  }
  // Between frames.
  double frameOf(double beat, double rate) const {
    return static_cast<double>(frame) + (beat - position) * 60 * rate / speed;
  }

  Beat at(Frame now, double rate) const { return {tempo, speed, positionAt(now, rate), now}; }

  float tempo = 120;  // bpm. It holds still under a jittery clock, for the sake of echoes
  float speed = 120;  // bpm at which the position moves: the tempo, steered towards that clock
  double position = 0;
  Frame frame = 0;
};

}  // namespace descant
