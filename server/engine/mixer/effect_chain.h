// Effect slots in series, with the fades that empty or remove them without a click. Audio thread.
#pragma once

#include "dsp/effects/effect_slot.h"
#include "engine/patch/parameter_traits.h"
#include "engine/time/timing.h"

namespace descant {

inline constexpr double kFastestSyncedSweep = 100;  // hertz

// From the fx/N parameters of slot `n`, which `valueOf` reads in internal units. `beat` is that of
// the block's first frame.
template <class ValueOf>
EffectSettings effectSettings(std::size_t n, const Beat& beat, ValueOf valueOf) {
  const float beats = valueOf(param::fx<"sync">(n));
  const ParamId time = param::fx<"time">(n);
  EffectSettings settings{
      .mix = valueOf(param::fx<"mix">(n)),
      .time = beats > 0 ? std::min(beats * 60 / beat.tempo, kTraits[time].max) : valueOf(time),
      .feedback = valueOf(param::fx<"feedback">(n)),
      .damping = valueOf(param::fx<"damping">(n)),
      .pingpong = valueOf(param::fx<"pingpong">(n)),
      .rate = valueOf(param::fx<"rate">(n)),
      .depth = valueOf(param::fx<"depth">(n)),
  };
  const auto type = static_cast<EffectType>(static_cast<int>(valueOf(param::fx<"type">(n))));
  if (type < EffectType::Drive) return settings;  // which read no more

  settings.drive = valueOf(param::fx<"drive">(n));
  settings.gain = valueOf(param::fx<"gain">(n));
  settings.bits = valueOf(param::fx<"bits">(n));
  settings.sampleRate = std::exp2(valueOf(param::fx<"sample_rate">(n)));
  settings.frequency = std::exp2(valueOf(param::fx<"frequency">(n)));
  settings.q = std::exp2(valueOf(param::fx<"q">(n)));
  settings.bands = {valueOf(param::fx<"low">(n)), valueOf(param::fx<"mid">(n)),
                    valueOf(param::fx<"high">(n))};
  settings.threshold = valueOf(param::fx<"threshold">(n));
  settings.ratio = std::exp2(valueOf(param::fx<"ratio">(n)));
  settings.attack = valueOf(param::fx<"attack">(n));
  settings.release = valueOf(param::fx<"release">(n));
  if (beats > 0 && (type == EffectType::Phaser || type == EffectType::Tremolo)) {
    const double cycle = std::max<double>(beats, beat.tempo / 60 / kFastestSyncedSweep);
    settings.rate = static_cast<float>(beat.tempo / 60 / cycle);
    settings.phase = static_cast<float>(beat.position / cycle - std::floor(beat.position / cycle));
  }
  return settings;
}

class EffectChain {
 public:
  using Settings = std::array<EffectSettings, kEffectSlots>;

  explicit EffectChain(const Timing& timing)
      : timing_(timing), slots_{EffectSlot(timing.rate), EffectSlot(timing.rate)} {}

  // Null is off. A bypassed effect is kept, but does not run. With `atOnce` there is no crossfade.
  void replace(std::size_t n, Effect* effect, bool atOnce, bool isBypassed = false);
  void bypass(std::size_t n, bool isBypassed, bool atOnce);
  bool isEmpty(std::size_t n) const { return slots_[n].isEmpty(); }
  // Whether it has an effect that is not on its way out.
  bool keepsEffects() const;
  bool isRinging() const;

  // In place, for a tick at most. The settings of an empty slot are not read.
  void process(const Settings& settings, float* left, float* right, std::size_t frames);

  // Both fade to the dry sound. The first is quick, and empties the effects there and fades them
  // back in. The second is slower, and removes them.
  void flush();
  void fadeAway();
  bool isFlushing() const { return isQuick_ && wetTarget_ == 0; }

  // At once: forgets what is ringing, or lets go of the effects too.
  void rest();
  void clear();

 private:
  void runSlots(const Settings& settings, float* left, float* right, std::size_t frames);
  void runFading(const Settings& settings, float* left, float* right, std::size_t frames);
  void emptySlots();

  const Timing& timing_;
  std::array<EffectSlot, kEffectSlots> slots_;
  std::array<AudioRef<Effect>, kEffectSlots> effects_;  // also while they are bypassed
  std::array<bool, kEffectSlots> isBypassed_{};
  float wet_ = 1;  // how much of the effects is let through
  float wetTarget_ = 1;
  bool isQuick_ = false;
  bool isLeaving_ = false;
};

}  // namespace descant
