#include "engine/events/orbit.h"

#include <bit>

#include "engine/support/assert.h"

namespace descant {
namespace {

constexpr float kMostOrbitFeedback = 0.99F;  // so that an echo ends without another event

// Long enough for the voices to have faded out.
Frame fadeLength(const Timing& timing) { return timing.fadeOut + 2 * timing.tick; }

}  // namespace

Orbit::Orbit(const Timing& timing, const ControlBuses& buses) : timing_(timing), buses_(buses) {
  for (std::size_t n = 0; n < values_.size(); ++n) {
    values_[n].value = defaultOf(static_cast<EventKey>(kVoiceEventKeys + n));
  }
}

void Orbit::install(OrbitEffect kind, Effect& effect) {
  effects_[static_cast<std::size_t>(kind)] = AudioRef(&effect);
}

void Orbit::follow(const EventSettings& event) {
  for (std::size_t n = 0; n < values_.size(); ++n) {
    values_[n] = event.values[kVoiceEventKeys + n].value_or(values_[n]);
  }
}

void Orbit::fadeOut() {
  if (isRinging() && fadeLeft_ == 0) fadeLeft_ = fadeLength(timing_);
}

StereoSum& Orbit::input(std::size_t effect, std::size_t oversample) {
  DESCANT_ASSERT(effects_[effect]);
  if ((fed_ >> effect & 1) == 0) inputs_[effect].begin(frames_);
  fed_ |= 1U << effect;
  awake_ |= fed_;
  return inputs_[effect].input(oversample);
}

EffectSettings Orbit::settingsOf(OrbitEffect kind) const {
  const auto read = [&](EventKey key, float least, float most) {
    const EventValue& value = values_[static_cast<std::size_t>(key) - kVoiceEventKeys];
    return std::clamp(value.with(buses_), least, most);
  };
  if (kind == OrbitEffect::Reverb) {
    return {.mix = 1, .time = std::exp2(read(EventKey::ReverbTime, -3.3F, 4.9F))};
  }
  return {.mix = 1,
          .time = read(EventKey::EchoSeconds, 0.001F, 4),
          .feedback = read(EventKey::EchoFeedback, 0, kMostOrbitFeedback),
          .rate = read(EventKey::RotaryRate, 0, 100),
          .depth = read(EventKey::RotarySize, 0, 1)};
}

void Orbit::process() {
  for (unsigned left = awake_; left != 0; left &= left - 1) {
    const int n = std::countr_zero(left);
    if ((fed_ >> n & 1) == 0) inputs_[n].begin(frames_);
    StereoSum& sound = inputs_[n].finish();
    effects_[n]->process(settingsOf(static_cast<OrbitEffect>(n)), sound.left.data(),
                         sound.right.data(), frames_);
  }
}

void Orbit::finish(Frame now, ChannelStrip& strip) {
  const bool isFading = fadeLeft_ > 0;
  const auto gains = [&] {
    const float gain =
        isFading ? static_cast<float>(fadeLeft_) / static_cast<float>(fadeLength(timing_)) : 1;
    return Gains{gain, gain};
  };
  const Gains from = gains();
  fadeLeft_ -= std::min(fadeLeft_, static_cast<Frame>(frames_));

  for (unsigned left = awake_; left != 0; left &= left - 1) {
    const int n = std::countr_zero(left);
    const bool isFed = (fed_ >> n & 1) != 0;
    StereoSum& sound = inputs_[n].output();
    strip.mix({sound.left.data(), sound.right.data(), frames_, from, gains()}, now);

    const bool goesOn = isFed || inputs_[n].isRinging() || effects_[n]->isRinging();
    if (goesOn && (!isFading || fadeLeft_ > 0)) continue;
    effects_[n]->rest();
    inputs_[n].reset();
    awake_ &= ~(1U << n);
  }
  if (!isRinging()) fadeLeft_ = 0;
}

}  // namespace descant
