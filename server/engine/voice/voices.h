// The voices of one batch, from their start to their removal. Audio thread. Whatever takes `now`
// needs the batch to have been rendered up to it.
#pragma once

#include <utility>

#include "engine/commands/command.h"
#include "engine/parts/controller_state.h"
#include "engine/voice/lane_set.h"

namespace descant {

class Voices {
 public:
  // `patch` and `parameters` are the batch's.
  Voices(Resources& resources, const AudioRef<const Patch>& patch, ParameterSet& parameters)
      : resources_(resources), patch_(patch), parameters_(parameters), lanes_(resources) {}

  // ---- For the part.
  std::size_t size() const { return lanes_.size(); }
  Lane operator[](std::size_t n) const { return lanes_[n]; }
  // The last that was started and is not fading out, or none.
  Lane newest() const;
  bool haveBeenHeard() const;
  // Whether a voice can start without another giving way.
  bool hasRoom() const {
    return resources_.voices < resources_.voiceLimit && resources_.lanes < resources_.laneLimit;
  }

  // There must be room under Resources::laneLimit.
  Lane start(const Key& key, float pan, Frame now);
  // Gives a sounding voice another key, as mono and legato do.
  void moveTo(Lane lane, const Key& key, bool retriggers, Frame now);
  // At once, as a change of tuning does.
  void retune(Lane lane, float pitch, Frame now);
  // Has it glide from that pitch to its own.
  void slideFrom(Lane lane, float pitch);
  void setOverride(Lane lane, Override change, Frame now);
  void dropOverrides(Lane lane, Frame now);

  void express(Lane lane, Expression kind, float value, Frame now);
  // Starts the smoothing towards a new bend, pressure or timbre.
  void followControllers(Frame now);
  void release(Lane lane);
  void fadeOut(Lane lane, Frame now);
  void fadeOutAll(Frame now);
  // Cuts it off. The last voice takes its lane.
  void remove(Lane lane);

  // ---- For the batch.
  void open(const ControllerState& controllers);
  void close();
  // Copies those of `original` and fades the copies out, while the originals fade in anew.
  void openAsCrossfadeCopyOf(Voices& original, Frame now);
  // Starts an envelope that has not been running, where it would be by now.
  void catchUp(std::size_t envelope, Frame now);
  // Removes the voices that have faded out or ended, and releases one-shots that have played out.
  void removeFinished(Frame now);

  std::span<VoiceGroup* const> groups() { return lanes_.groups(); }
  bool playEvents() const { return lanes_.usesEventRows(); }
  bool areFading(Frame now) const { return now < fadeEnd_; }
  bool areUnsettled(Frame now) const { return now < settlesAt_; }
  // How much of the way to their targets bend, pressure and the like go in these frames.
  float expressionShare(Frame now, std::size_t frames) const;
  // Each is true once, after a voice has started, or after newest() may have become another.
  bool takeStarted() { return std::exchange(hasStarted_, false); }
  bool takeNewestChanged() { return std::exchange(hasNewestChanged_, false); }

 private:
  void assignKey(Lane lane, const Key& key, bool retriggers);
  void expressKey(Lane lane, Frame now);
  void startFade(Lane lane, Frame now, Frame frames, float direction);

  Resources& resources_;
  const AudioRef<const Patch>& patch_;
  ParameterSet& parameters_;
  const ControllerState* controllers_ = nullptr;
  LaneSet lanes_;
  Frame expressionEnd_ = 0;
  Frame settlesAt_ = 0;
  Frame fadeEnd_ = 0;
  bool hasStarted_ = false;
  bool hasNewestChanged_ = false;
};

}  // namespace descant
