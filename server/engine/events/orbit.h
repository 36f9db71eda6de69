// A part's own echo, reverb and rotary speaker, which each event feeds by its own amounts. They
// return before the part's strip. Audio thread.
#pragma once

#include "dsp/effects/effect.h"
#include "engine/events/event_settings.h"
#include "engine/mixer/channel_strip.h"
#include "engine/mixer/downsampler.h"

namespace descant {

class Orbit {
 public:
  Orbit(const Timing& timing, const ControlBuses& buses);

  // Once for each, before the first event that sends to it.
  void install(OrbitEffect kind, Effect& effect);
  // Keeps the times and the feedback that the event gives.
  void follow(const EventSettings& event);
  // Fades out what rings.
  void fadeOut();
  bool isRinging() const { return awake_ != 0; }

  // For each span of a tick: begin(), input() for whatever is sent, process() and finish().
  void begin(std::size_t frames) { frames_ = frames, fed_ = 0; }
  StereoSum& input(std::size_t effect, std::size_t oversample);
  void process();
  void finish(Frame now, ChannelStrip& strip);

 private:
  EffectSettings settingsOf(OrbitEffect kind) const;

  const Timing& timing_;
  const ControlBuses& buses_;
  std::size_t frames_ = 0;
  unsigned fed_ = 0, awake_ = 0;  // a bit for each effect
  Frame fadeLeft_ = 0;
  std::array<EventValue, kEventKeys - kVoiceEventKeys> values_;
  std::array<AudioRef<Effect>, kOrbitEffects> effects_;
  std::array<Downsampler, kOrbitEffects> inputs_;
};

}  // namespace descant
