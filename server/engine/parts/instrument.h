#pragma once

#include <span>
#include <vector>

#include "dsp/effects/effect_slot.h"
#include "engine/mixer/downsampler.h"
#include "engine/voice/voice_batch.h"

namespace descant {

// One loaded sound of a part: its own bank, the banks of guest patches, its effects, gain and pan.
// Audio thread.
class Strip {
 public:
  Strip(Resources& resources, Pool<Bank>& spareBanks);

  void open(const LoadPatch& sound, const Performance& performance);
  void close();

  // Another sound has taken its place, so nobody can turn its effects down any more.
  void retire() { isRetired_ = true; }

  Bank& own() { return own_; }

  // Guests and ghosts.
  std::span<Bank* const> others() const { return others_; }
  Bank* findGuest(const Patch& patch) const;

  // If it is not there yet, a spare bank must be available.
  Bank& guest(const Patch& patch, Frame now);

  // Cuts off one of the others.
  void drop(Bank& bank);

  template <class Function>
  void forEachBank(Function function) {
    function(own_);
    for (Bank* bank : others_) function(*bank);
  }

  void set(const SetParameter& change, Frame now);
  void edit(const Patch& patch, Frame now);

  // Fades out the voices and what rings in the effects.
  void hush(Frame now);
  bool isHushing() const { return wetTarget_ == 0 && isHushed_; }
  // For good. The voices play on without them.
  void fadeOutEffects();
  bool keepsEffects() const;
  bool hasVoices() const { return own_.lanes().size() > 0 || !others_.empty(); }
  bool isSilent() const { return !isAwake_ && !hasVoices(); }

  // Adds to the buffers of a StereoTick. The frames lie within that tick.
  void render(Frame now, std::size_t frames, float* left, float* right);

 private:
  using Gains = std::array<float, 2>;

  void leaveGhost(Frame now);
  void renderBanks(Frame now, std::size_t frames);
  void runEffects(VoiceBus::Stereo& sound, std::size_t frames);
  void runEffectsFading(VoiceBus::Stereo& sound, std::size_t frames);
  Gains gainsAt(Frame frame) const;
  void restEffects();
  void clearEffects();

  Resources& resources_;
  Pool<Bank>& spareBanks_;
  const Performance* performance_ = nullptr;
  std::vector<Bank*> others_;  // guests and ghosts
  std::array<EffectSlot, kEffectSlots> effects_;
  bool isAwake_ = false;
  bool isRetired_ = false;
  bool isHushed_ = false;
  bool losesEffects_ = false;
  float wet_ = 1;  // how much of the effects is let through
  float wetTarget_ = 1;
  Gains gains_{};
  Bank own_;
  VoiceBus bus_;
};

}  // namespace descant
