#pragma once

#include "engine/commands/command.h"
#include "engine/generators/operators/operator_plan.h"
#include "engine/parts/controller_state.h"
#include "engine/voice/lane_set.h"

namespace descant {

using Macros = std::array<float, kMacros>;

// The voices that play one patch in one part, with that patch's parameters. Audio thread. Whatever
// takes `now` needs the batch to have been rendered up to it.
class VoiceBatch {
 public:
  explicit VoiceBatch(Resources& resources) : resources_(resources), lanes_(resources) {}

  void open(const Patch& patch, const ControllerState& controllers);
  void close();

  // Takes over the sound of `original`'s voices and fades it out, while they fade in anew. This is
  // how a change that cannot be ramped, such as of a wave, is made without a click.
  void openAsCrossfadeCopyOf(VoiceBatch& original, Frame now);
  bool isCrossfadeCopy() const { return isCrossfadeCopy_; }
  bool hasBeenHeard() const;

  // For such a change where there is no room for a ghost: ramps start afresh.
  void refresh();

  const Patch& patch() const { return *patch_; }
  const ParameterSet& parameters() const { return parameters_; }
  const LaneSet& lanes() const { return lanes_; }

  // The last that was started and is not fading out, or none.
  Lane newest() const;

  // ---- Sound

  void set(ParamId id, float value, Frame now, Frame glide);
  void edit(const Patch& patch, Frame now);

  // A controller has moved.
  void controllersChanged(Frame now);

  // The beat has jumped. Free LFOs that are synced go with it, and what they move is smoothed.
  void followBeat(Frame now);

  void skip(Frame frames) { parameters_.skip(frames); }
  // A guest adds its host's macros to its own.
  void followPartMacros(const Macros& macros, Frame now);

  // ---- Notes (bank_notes.cpp)

  // Whether a voice can start without another giving way.
  bool hasRoom() const {
    return resources_.voices < resources_.voiceLimit && resources_.lanes < resources_.laneLimit;
  }
  // There must be room under Resources::laneLimit.
  Lane start(const Key& key, float pan, Frame now);
  void moveTo(Lane lane, const Key& key, bool retriggers, Frame now);
  void slideFrom(Lane lane, float pitch);
  void setOverride(Lane lane, Override change, Frame now);
  void dropOverrides(Lane lane, Frame now);
  void express(Lane lane, Expression kind, float value, Frame now);
  void followControllers(Frame now);
  void release(Lane lane);
  void fadeOut(Lane lane, Frame now);
  void fadeOutAll(Frame now);
  void remove(Lane lane);

  // ---- Rendering

  // After a silence: shared parameters jump, and free LFOs are where the clock has them.
  void wake(Frame now);
  void prime(Frame now);
  void render(Frame now, std::size_t frames, float* left, float* right);

  // A parameter that is not per voice, as of the end of the last pass.
  float sharedValue(ParamId id) const {
    return parameters_.isLive(id) ? shared_.parameters[id].value[0] : parameters_.value(id);
  }

 private:
  void runPass(Frame now, std::size_t frames, float* left, float* right);
  void readNewestVoice();
  void findNewest(Frame now);
  void smoothDocks(Frame now);
  void alignFreeLfo(std::size_t n, Frame now);
  void aimAt(Lane lane, const Key& key, bool retriggers);
  void startFade(Lane lane, Frame now, Frame frames, float direction);
  void removeFinished();

  Resources& resources_;
  LaneSet lanes_;
  AudioRef<const Patch> patch_;
  const ControllerState* controllers_ = nullptr;
  Frame expressionEnd_ = 0;
  Frame settlesAt_ = 0;
  Frame fadeEnd_ = 0;
  Macros partMacros_{};
  bool needsPriming_ = false;
  bool hasEvents_ = false;
  bool isCrossfadeCopy_ = false;
  bool isNewestStale_ = false;
  Lane newest_;                     // kept only while a shared dock reads it
  std::uint64_t newestSerial_ = 0;  // of newest_
  ParameterSet parameters_;
  OperatorPlans operators_;
  SharedLane shared_{};
};

}  // namespace descant
