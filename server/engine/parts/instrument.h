#pragma once

#include <span>
#include <vector>

#include "dsp/effects/effect_slot.h"
#include "engine/mixer/downsampler.h"
#include "engine/voice/voice_batch.h"

namespace descant {

// One loaded sound of a part: its own batch, the batches of guest patches, its effects, gain and
// pan. Audio thread.
class Instrument {
 public:
  Instrument(Resources& resources, Pool<VoiceBatch>& spareBatches);

  void open(const LoadPatch& sound, const ControllerState& controllers);
  void close();

  // Another sound has taken its place, so nobody can turn its effects down any more.
  void retire() { isRetired_ = true; }

  VoiceBatch& mainBatch() { return mainBatch_; }

  // Guests and ghosts.
  std::span<VoiceBatch* const> others() const { return others_; }
  VoiceBatch* findBatch(const Patch& patch) const;

  // If it is not there yet, a spare batch must be available.
  VoiceBatch& batchOf(const Patch& patch, Frame now);

  // Cuts off one of the others.
  void drop(VoiceBatch& batch);

  template <class Function>
  void forEachBatch(Function function) {
    function(mainBatch_);
    for (VoiceBatch* batch : others_) function(*batch);
  }

  void set(const SetParameter& change, Frame now);
  void edit(const Patch& patch, Frame now);

  // Fades out the voices and what rings in the effects.
  void fadeOut(Frame now);
  bool isFadingOut() const { return wetTarget_ == 0 && fadesOut_; }
  // For good. The voices play on without them.
  void fadeOutEffects();
  bool keepsEffects() const;
  bool hasVoices() const { return mainBatch_.lanes().size() > 0 || !others_.empty(); }
  bool isSilent() const { return !isAwake_ && !hasVoices(); }

  // Adds to the buffers of a StereoTick. The frames lie within that tick.
  void render(Frame now, std::size_t frames, float* left, float* right);

 private:
  using Gains = std::array<float, 2>;

  void startCrossfade(Frame now);
  void renderBatches(Frame now, std::size_t frames);
  void runEffects(Downsampler::Stereo& sound, std::size_t frames);
  void runEffectsFading(Downsampler::Stereo& sound, std::size_t frames);
  Gains gainsAt(Frame frame) const;
  void restEffects();
  void clearEffects();

  Resources& resources_;
  Pool<VoiceBatch>& spareBatches_;
  const ControllerState* controllers_ = nullptr;
  std::vector<VoiceBatch*> others_;  // guests and ghosts
  std::array<EffectSlot, kEffectSlots> effects_;
  bool isAwake_ = false;
  bool isRetired_ = false;
  bool fadesOut_ = false;
  bool losesEffects_ = false;
  float wet_ = 1;  // how much of the effects is let through
  float wetTarget_ = 1;
  Gains gains_{};
  VoiceBatch mainBatch_;
  Downsampler downsampler_;
};

}  // namespace descant
