// One of the 16 parts: its sounds, its keyboard, its controllers and its strip. Audio thread.
#pragma once

#include "engine/events/orbit.h"
#include "engine/parts/keyboard.h"

namespace descant {

class Part {
 public:
  Part(Pool<Instrument>& instruments, MixBuffers& buffers, Resources& resources, std::size_t index)
      : timing_(buffers.timing),
        scratch_(resources.scratch[0]),
        instruments_(instruments, controllers_),
        keyboard_(instruments_, resources),
        strip_(buffers, index),
        orbit_(timing_, resources.controlBuses) {}

  // Mixes its sound up to `frame`, which lies in this tick. Everything below acts on the frame that
  // this has reached.
  void renderTo(Frame frame);
  Frame now() const { return now_; }

  // ---- The same in steps, of which render threads may take the middle ones; see Instrument.

  // Renders all but the last span before `frame`, and begins that. Returns whether it sounds.
  bool beginLastSpan(Frame frame);
  // `function` takes an Instrument and a VoiceBatch.
  template <class Function>
  void forEachLoneBatch(Function function) {
    for (Instrument* instrument : instruments_.all()) {
      if (!instrument->isAwake()) continue;
      instrument->forEachBatch([&](VoiceBatch& batch) {
        if (!batch.voices().playEvents()) function(*instrument, batch);
      });
    }
  }
  void renderRest(Scratch& scratch);
  // Both of those, on the audio thread.
  void renderSpan();
  void finishSpan(Frame end);
  // Whether it has to be rendered even if nothing more is sent to it.
  bool isBusy() const { return isSounding() || keyboard_.awaitsFallBack(); }

  InstrumentStack& instruments() { return instruments_; }
  const InstrumentStack& instruments() const { return instruments_; }
  Keyboard& keyboard() { return keyboard_; }
  Orbit& orbit() { return orbit_; }
  const ParameterSet& parameters() const { return instruments_.current().mainBatch().parameters(); }

  void load(const LoadPatch& sound);
  void set(const SetParameter& change);
  // One of mixer/..., except mute and solo, which decide what setAudible() is given.
  void setMixerParameter(const SetParameter& change);
  void setAudible(bool isAudible) { strip_.setAudible(isAudible, {now_, smoothing()}); }

  void bend(float value, SenderId sender);
  void express(Expression kind, float value, SenderId sender);  // pressure or timbre, for all notes
  void setController(std::size_t number, float value);          // 0..1
  void forgetMovedControllers() { controllers_.hasMoved.reset(); }
  void setVolume(float gain) { ease(controllers_.volume, gain); }
  // A balance, and a gain for each side.
  void setPan(float pan, Gains sides = {1, 1}) {
    ease(controllers_.pan, pan);
    for (std::size_t side = 0; side < 2; ++side) ease(controllers_.sides[side], sides[side]);
  }
  bool playsKit() const { return !instruments_.current().mainBatch().patch().sound.kit.empty(); }
  void setTuning(float semitones);

  void releaseSender(SenderId sender);
  void fadeOut();
  // A dropout has lost these frames: timed notes and glides end that much sooner.
  void skip(Frame frames);

 private:
  bool beginSpan(Frame end);
  bool isSounding() const { return !instruments_.isSilent() || orbit_.isRinging(); }

  // In frames. Out of silence a change needs none.
  Frame smoothing() const { return wasHeard_ ? timing_.smoothing : 0; }
  void ease(Glide& glide, float value) { glide.moveTo(value, now_, smoothing()); }

  const Timing& timing_;
  Scratch& scratch_;  // the audio thread's
  Frame now_ = 0;
  bool wasHeard_ = false;  // just before now_
  SenderId bentBy_ = kAnonymousSender;
  SenderId pressedBy_ = kAnonymousSender;
  ControllerState controllers_;
  InstrumentStack instruments_;
  Keyboard keyboard_;
  ChannelStrip strip_;
  Orbit orbit_;
};

}  // namespace descant
