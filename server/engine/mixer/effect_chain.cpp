#include "engine/mixer/effect_chain.h"

#include <algorithm>

#include "dsp/ramp.h"
#include "engine/support/assert.h"

namespace descant {

void EffectChain::replace(std::size_t n, Effect* effect, bool atOnce, bool isBypassed) {
  effects_[n] = AudioRef(effect);
  isBypassed_[n] = isBypassed;
  slots_[n].replace(isBypassed ? nullptr : effect, atOnce);
}

void EffectChain::bypass(std::size_t n, bool isBypassed, bool atOnce) {
  if (isBypassed != isBypassed_[n]) replace(n, effects_[n].get(), atOnce, isBypassed);
}

bool EffectChain::keepsEffects() const {
  const bool hasAny =
      std::ranges::any_of(effects_, [](const auto& effect) { return bool(effect); });
  return !isLeaving_ && (hasAny || !std::ranges::all_of(slots_, &EffectSlot::isEmpty));
}

bool EffectChain::isRinging() const { return std::ranges::any_of(slots_, &EffectSlot::isRinging); }

void EffectChain::process(const Settings& settings, float* left, float* right, std::size_t frames) {
  DESCANT_ASSERT(frames <= kMaxEffectFrames);
  wet_ == 1 && wetTarget_ == 1 ? runSlots(settings, left, right, frames)
                               : runFading(settings, left, right, frames);
}

void EffectChain::runSlots(const Settings& settings, float* left, float* right,
                           std::size_t frames) {
  for (std::size_t n = 0; n < kEffectSlots; ++n) {
    if (!isEmpty(n)) slots_[n].process(settings[n], left, right, frames);
  }
}

void EffectChain::runFading(const Settings& settings, float* left, float* right,
                            std::size_t frames) {
  std::array<float, kMaxEffectFrames> dryLeft, dryRight;
  std::copy_n(left, frames, dryLeft.begin());
  std::copy_n(right, frames, dryRight.begin());
  if (wet_ == 0) {
    emptySlots();
    wetTarget_ = 1;
  }
  runSlots(settings, left, right, frames);
  const Frame length = isQuick_ ? timing_.fadeOut + 2 * timing_.tick : timing_.tailFade;
  const float step = 1 / static_cast<float>(length);
  for (std::size_t n = 0; n < frames; ++n) {
    wet_ = approach(wet_, wetTarget_, step);
    left[n] = std::lerp(dryLeft[n], left[n], wet_);
    right[n] = std::lerp(dryRight[n], right[n], wet_);
  }
}

void EffectChain::flush() {
  wetTarget_ = 0;
  isQuick_ = true;
}

void EffectChain::fadeAway() {
  isQuick_ = isFlushing();
  wetTarget_ = 0;
  isLeaving_ = true;
}

void EffectChain::emptySlots() {
  for (EffectSlot& slot : slots_) isLeaving_ ? slot.clear() : slot.rest();
  if (isLeaving_) effects_ = {};
}

void EffectChain::rest() {
  emptySlots();
  wet_ = wetTarget_ = 1;
}

void EffectChain::clear() {
  isLeaving_ = true;
  rest();
  isLeaving_ = false;
}

}  // namespace descant
