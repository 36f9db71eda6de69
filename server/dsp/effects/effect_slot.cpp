#include "dsp/effects/effect_slot.h"

#include <algorithm>
#include <array>
#include <utility>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr double kSlotFadeSeconds = 0.02;

}  // namespace

EffectSlot::EffectSlot(double rate)
    : fadeFrames_(static_cast<std::size_t>(kSlotFadeSeconds * rate)) {}

void EffectSlot::replace(Effect* effect, bool atOnce) {
  newest_ = AudioRef<Effect>(effect);
  if (atOnce) {
    if (effect != current_.get() || fadeLeft_ > 0) rest();
  } else if (fadeLeft_ == 0 && effect != current_.get()) {
    startFade(newest_);
  }
}

void EffectSlot::process(const EffectSettings& settings, float* left, float* right,
                         std::size_t frames) {
  while (fadeLeft_ > 0 && frames > 0) {
    const std::size_t count = std::min(frames, fadeLeft_);
    crossfade(settings, left, right, count);
    left += count;
    right += count;
    frames -= count;
    if (fadeLeft_ > 0) return;
    leaving_ = {};
    if (newest_.get() != current_.get()) startFade(newest_);
  }
  if (frames == 0) return;
  currentSettings_ = settings;
  if (current_) current_->process(settings, left, right, frames);
}

bool EffectSlot::isRinging() const {
  return (current_ && current_->isRinging()) || (leaving_ && leaving_->isRinging());
}

void EffectSlot::rest() {
  fadeLeft_ = 0;
  leaving_ = {};
  current_ = newest_;
  if (current_) current_->rest();
}

void EffectSlot::clear() {
  newest_ = {};
  rest();
}

void EffectSlot::startFade(AudioRef<Effect> effect) {
  leaving_ = std::exchange(current_, std::move(effect));
  leavingSettings_ = currentSettings_;
  if (current_) current_->rest();
  fadeLeft_ = fadeFrames_;
}

// The old effect fades at its output. The new one fades at its input, or its delay lines would
// start with an edge and play that later. Settings meant for a newer effect reach neither.
void EffectSlot::crossfade(const EffectSettings& settings, float* left, float* right,
                           std::size_t frames) {
  if (newest_.get() == current_.get()) currentSettings_ = settings;

  std::array<float, kMaxEffectFrames> oldLeft{};
  std::array<float, kMaxEffectFrames> oldRight{};
  std::array<float, kMaxEffectFrames> oldShare{};
  for (std::size_t i = 0; i < frames; ++i) {
    oldShare[i] = smoothStep(static_cast<float>(--fadeLeft_) / static_cast<float>(fadeFrames_));
    oldLeft[i] = std::exchange(left[i], left[i] * (1 - oldShare[i]));
    oldRight[i] = std::exchange(right[i], right[i] * (1 - oldShare[i]));
  }
  if (leaving_) leaving_->process(leavingSettings_, oldLeft.data(), oldRight.data(), frames);
  if (current_) current_->process(currentSettings_, left, right, frames);
  for (std::size_t i = 0; i < frames; ++i) {
    left[i] += oldShare[i] * oldLeft[i];
    right[i] += oldShare[i] * oldRight[i];
  }
}

}  // namespace descant
