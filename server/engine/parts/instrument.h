// One loaded sound of a part: its voices, its effects, its gain and pan. Audio thread.
//
// The main batch plays the sound's own patch. Each note patch that is sounding, such as a drum of a
// kit or a note's `preset`, has a further batch, and so has each crossfade copy.
#pragma once

#include <span>
#include <vector>

#include "engine/mixer/channel_strip.h"
#include "engine/mixer/downsampler.h"
#include "engine/mixer/effect_chain.h"
#include "engine/voice/voice_batch.h"

namespace descant {

class Instrument {
 public:
  Instrument(Resources& resources, Pool<VoiceBatch>& spareBatches);

  void open(const LoadPatch& sound, const ControllerState& controllers, bool usesInserts);
  void close();
  // Another sound has been loaded. Nobody can turn this one's feedback down, so it is capped.
  void retire() { isRetired_ = true; }

  VoiceBatch& mainBatch() { return mainBatch_; }
  const VoiceBatch& mainBatch() const { return mainBatch_; }
  std::span<VoiceBatch* const> otherBatches() const { return others_; }
  // That of a note patch, or null.
  VoiceBatch* findBatch(const Patch& patch) const;
  // The same, but opened if need be. Then a spare batch must be available.
  VoiceBatch& batchOf(const Patch& patch, Frame now);
  // Cuts off one of the other batches.
  void drop(VoiceBatch& batch);

  template <class Function>
  void forEachBatch(Function function) {
    function(mainBatch_);
    for (VoiceBatch* batch : others_) function(*batch);
  }

  void set(const SetParameter& change, Frame now);
  void edit(const Patch& patch, Frame now);
  // As mixer/inserts.
  void useInserts(bool usesInserts);

  // Fades out the voices and what rings in the effects.
  void fadeOut(Frame now);
  bool isFadingOut() const { return inserts_.isFlushing(); }
  // For good. The voices play on without them.
  void fadeOutEffects();
  bool keepsEffects() const { return inserts_.keepsEffects(); }
  bool hasVoices() const { return mainBatch_.voices().size() > 0 || !others_.empty(); }
  bool isAwake() const { return isAwake_; }
  bool isSilent() const { return !isAwake_ && !hasVoices(); }

  // ---- A span is these four steps. The second and the third may run on render threads, and the
  // second on several at once. Those of the batches that play no events are lone batches.
  void beginSpan(Span span);
  void renderBatch(VoiceBatch& loneBatch, Scratch& scratch);
  void renderRest(Orbit& orbit, Scratch& scratch);
  void finishSpan(ChannelStrip& strip, bool staysAwake);

  // From silence: its shared modulation begins.
  void wake(Frame now);

 private:
  bool bypasses(float effectType) const;

  void startCrossfade(Frame now);
  StereoSum& inputOf(const VoiceBatch& batch);
  void runInserts(StereoSum& sound);
  Gains gainsAt(Frame frame) const;

  Resources& resources_;
  Pool<VoiceBatch>& spareBatches_;
  const ControllerState* controllers_ = nullptr;
  std::vector<VoiceBatch*> others_;
  EffectChain inserts_;
  bool isAwake_ = false;  // it has been rendered, and has not died away since
  bool isRetired_ = false;
  bool usesInserts_ = true;
  Span span_;
  Gains gains_{};
  VoiceBatch mainBatch_;
  Downsampler downsampler_;
};

}  // namespace descant
