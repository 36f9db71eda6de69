#pragma once

#include "engine/parts/keyboard.h"

namespace descant {

// With room for a whole vector past the last frame.
struct StereoTick {
  alignas(64) std::array<float, kLongestTick + kGroupLanes> left{}, right{};
};

// One of the sixteen: its sounds, its keyboard and how it is being played. Audio thread.
class Part {
 public:
  Part(Pool<Strip>& strips, const Timing& timing)
      : timing_(timing), strips_(strips, performance_), keyboard_(strips_, timing) {}

  // Adds its sound up to `frame` to the tick that begins at `tickStart`. Everything below acts on
  // the frame that this has reached.
  void renderTo(Frame frame, Frame tickStart, StereoTick& out);
  Frame now() const { return now_; }
  // Whether it has to be rendered even if nothing more is sent to it.
  bool isBusy() const { return !strips_.isSilent() || keyboard_.awaitsFallBack(); }

  StripStack& strips() { return strips_; }
  const StripStack& strips() const { return strips_; }
  Keyboard& keyboard() { return keyboard_; }
  const ParameterSet& parameters() const { return strips_.current().own().parameters(); }

  void load(const LoadPatch& sound);
  void set(const SetParameter& change);

  void bend(float value, SourceId source);
  void express(Expression kind, float value, SourceId source);  // pressure or timbre, for all notes
  void setController(std::size_t number, float value);          // 0..1
  void setVolume(float gain) { ease(performance_.volume, gain); }
  void setPan(float pan) { ease(performance_.pan, pan); }
  void setTuning(float semitones);

  void releaseSource(SourceId source);
  void hush();
  // A dropout has lost these frames: timed notes and glides end that much sooner.
  void skip(Frame frames);

 private:
  void ease(Glide& glide, float value) {
    glide.moveTo(value, now_, wasHeard_ ? timing_.smoothing : 0);
  }

  const Timing& timing_;
  Frame now_ = 0;
  bool wasHeard_ = false;  // just before now_
  SourceId bentBy_ = kAnonymousSource;
  SourceId pressedBy_ = kAnonymousSource;
  Performance performance_;
  StripStack strips_;
  Keyboard keyboard_;
};

}  // namespace descant
