// The voices that play one patch in one part, rendered together with that patch's parameters. Audio
// thread. Whatever takes `now` needs the batch to have been rendered up to it.
#pragma once

#include "engine/modulation/shared_modulation.h"
#include "engine/voice/voices.h"

namespace descant {

using Macros = std::array<float, kMacros>;

class VoiceBatch {
 public:
  explicit VoiceBatch(Resources& resources) : resources_(resources) {}

  void open(const Patch& patch, const ControllerState& controllers);
  void close();
  // Goes on with the sound of `original` and fades it out, while the original fades in anew. This
  // is how a change that cannot be ramped, such as of a wave, is made without a click.
  void openAsCrossfadeCopyOf(VoiceBatch& original, Frame now);
  bool isCrossfadeCopy() const { return isCrossfadeCopy_; }
  // For such a change: the voices' ramps jump to their new targets.
  void restartRamps();

  const Patch& patch() const { return *patch_; }
  const ParameterSet& parameters() const { return parameters_; }
  Voices& voices() { return voices_; }
  const Voices& voices() const { return voices_; }

  // ---- Changes. `glide` is in frames.
  void set(ParamId id, float value, Frame now, Frame glide);
  // Takes the waves and docks of `patch`, which must have the same generator.
  void edit(const Patch& patch, Frame now);
  // Docks that read a controller are worked out only for a while after this.
  void controllersChanged(Frame now) { settlesAt_ = now + resources_.timing.settling; }
  void followBeat(Frame now) { shared_.followBeat(patch_->routing, now); }
  // A note patch adds the macros of the part's sound to its own.
  void followPartMacros(const Macros& macros, Frame now);
  // Moves glides on by the frames that a dropout has lost.
  void skip(Frame frames) { parameters_.skip(frames); }

  // ---- Rendering.

  // The multiple of the sample rate that the voices run at: voice/oversample, but at least 2 from
  // when a drive or the generator needs that until the last voice has ended.
  std::size_t oversample() const {
    return std::max<std::size_t>(parameters_.as<std::size_t>(param::voice<"oversample">()),
                                 isRateRaised_ ? 2 : 1);
  }
  bool needsHigherRate() const;
  void raiseRate();
  // After a silence.
  void wake(Frame now);
  // Runs a priming pass if one is needed; see Pass. render() does so too.
  void prime(Frame now, Scratch& scratch);
  // Adds to both sides, at the oversampled rate. It changes nothing that other batches use, but for
  // the orbit of its events, so it may run on a render thread.
  void render(Span span, StereoSum& sum, const EventSends& sends, Scratch& scratch);
  // After that, on the audio thread: removes the voices that have ended.
  void finish(Span span);
  // Silent between spans. For a batch that may not add to its instrument's sum directly.
  StereoSum& ownSum() { return ownSum_; }
  // A parameter that is not per voice, as of the end of the last pass.
  float sharedValue(ParamId id) const {
    return parameters_.isLive(id) ? shared_.lane().parameters[id].value[0] : parameters_.value(id);
  }

  // Any docked one, as the newest voice has it. Nothing if that takes a voice and there is none.
  std::optional<float> soundingValue(ParamId id) const;

 private:
  void runPass(Span span, StereoSum& sum, const EventSends& sends, Scratch& scratch);

  Resources& resources_;
  AudioRef<const Patch> patch_;
  VoiceRenderer renderVoices_ = nullptr;
  const ControllerState* controllers_ = nullptr;
  Frame settlesAt_ = 0;
  Macros partMacros_{};
  bool needsPriming_ = false;
  bool hasEndings_ = false;  // some voice has a VoiceEnding
  bool isCrossfadeCopy_ = false;
  bool isRateRaised_ = false;
  bool isNewestStale_ = false;
  Voices voices_{resources_, patch_, parameters_};
  GeneratorPlan plan_{};
  ParameterSet parameters_;
  SharedModulation shared_{resources_, parameters_};
  StereoSum ownSum_{};
};

}  // namespace descant
