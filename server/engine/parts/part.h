// One of the 16 parts: its sounds, its keyboard and its controllers. Audio thread.
#pragma once

#include "engine/parts/keyboard.h"

namespace descant {

// With room for a whole vector past the last frame.
struct StereoTick {
  alignas(64) std::array<float, kLongestTick + kGroupLanes> left{}, right{};
};

class Part {
 public:
  Part(Pool<Instrument>& instruments, const Timing& timing)
      : timing_(timing), instruments_(instruments, controllers_), keyboard_(instruments_, timing) {}

  // Adds its sound up to `frame` to the tick that begins at `tickStart`. Everything below acts on
  // the frame that this has reached.
  void renderTo(Frame frame, Frame tickStart, StereoTick& out);
  Frame now() const { return now_; }
  // Whether it has to be rendered even if nothing more is sent to it.
  bool isBusy() const { return !instruments_.isSilent() || keyboard_.awaitsFallBack(); }

  InstrumentStack& instruments() { return instruments_; }
  const InstrumentStack& instruments() const { return instruments_; }
  Keyboard& keyboard() { return keyboard_; }
  const ParameterSet& parameters() const { return instruments_.current().mainBatch().parameters(); }

  void load(const LoadPatch& sound);
  void set(const SetParameter& change);

  void bend(float value, SenderId sender);
  void express(Expression kind, float value, SenderId sender);  // pressure or timbre, for all notes
  void setController(std::size_t number, float value);          // 0..1
  void setVolume(float gain) { ease(controllers_.volume, gain); }
  void setPan(float pan) { ease(controllers_.pan, pan); }
  void setTuning(float semitones);

  void releaseSender(SenderId sender);
  void fadeOut();
  // A dropout has lost these frames: timed notes and glides end that much sooner.
  void skip(Frame frames);

 private:
  void ease(Glide& glide, float value) {
    glide.moveTo(value, now_, wasHeard_ ? timing_.smoothing : 0);
  }

  const Timing& timing_;
  Frame now_ = 0;
  bool wasHeard_ = false;  // just before now_
  SenderId bentBy_ = kAnonymousSender;
  SenderId pressedBy_ = kAnonymousSender;
  ControllerState controllers_;
  InstrumentStack instruments_;
  Keyboard keyboard_;
};

}  // namespace descant
