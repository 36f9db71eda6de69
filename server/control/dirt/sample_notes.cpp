#include "control/dirt/sample_notes.h"

#include <cmath>

namespace descant {
namespace {

constexpr double kMiddleCHertz = 261.6255653005986;
constexpr double kSlowestEventRate = 1e-4, kFastestEventRate = 1024;
constexpr float kStrudelRelease = 0.01F;  // seconds
constexpr float kEventLoopFade = 0.002F;  // seconds: the repeat of a drum loop keeps its first hit
constexpr double kLongestEffectDelay = 0.1;  // seconds, of the effects after the envelope

std::shared_ptr<const Patch> eventPatch(SampleMode mode) {
  Sound sound;
  sound.generator = SampleSound{.sample = nullptr, .usesFileLoop = false};
  sound.values[param::part<"generator">()] = static_cast<float>(GeneratorType::Sample);
  sound.values[param::sample<"mode">()] = static_cast<float>(mode);
  sound.values[param::sample<"loop/fade">()] = kEventLoopFade;
  sound.values[param::segment<"time">(0, 0)] = sound.values[param::segment<"time">(0, 1)] = 0;
  sound.values[param::env<"release">(0)] = kStrudelRelease;
  sound.values[param::voice<"bend_range">()] = 0;  // its length has been worked out
  return std::make_shared<Patch>(std::move(sound));
}

// 1 is the file's own; negative is backwards.
double playbackRateOf(const DirtKeys& keys, double fileSeconds) {
  const double speed = keys.numberOr("speed", 1);
  const std::string unit = keys.event.text("unit");
  if (unit == "c") return speed * keys.cps * fileSeconds;
  if (unit == "s") return speed == 0 ? 0 : fileSeconds / speed;

  const double root = keys.isStrudel() ? 36 : 60;
  const double hertz = keys.numberOr("freq", 0);
  const double note =
      hertz > 0 ? 60 + 12 * std::log2(hertz / kMiddleCHertz) : pitchOf(keys, false).value_or(root);
  return speed * std::exp2(std::clamp(note - root, -240., 240.) / 12);
}

void takeSampleFilters(const DirtKeys& keys, EventSettings& settings) {
  if ((settings[EventKey::LowCutoff] = keys.event.value("cutoff"))) {
    settings[EventKey::LowQ] = logQOf(keys, "resonance", true);
  }
  if ((settings[EventKey::HighCutoff] = keys.event.value("hcutoff"))) {
    settings[EventKey::HighQ] = logQOf(keys, "hresonance", true);
  }
}

// Returns the seconds after which it has fallen silent.
double takeTidalEnvelope(const DirtKeys& keys, EventSettings& settings) {
  if (!keys.event.number("attack") && !keys.event.number("release")) return kLongestEvent;
  const auto take = [&](EventKey key, std::string_view name) {
    const double seconds = std::max(keys.numberOr(name, defaultOf(key)), 0.);
    settings[key] = {static_cast<float>(seconds)};
    return seconds;
  };
  return take(EventKey::Attack, "attack") + take(EventKey::Hold, "hold") +
         take(EventKey::Release, "release") + kLongestEffectDelay;
}

}  // namespace

SampleNotes::SampleNotes()
    : plain_(eventPatch(SampleMode::Gate)), looping_(eventPatch(SampleMode::Loop)) {}

DirtNote SampleNotes::noteOf(const DirtKeys& keys, double fileSeconds) const {
  DirtNote voice = commonNoteOf(keys);
  voice.patch = plain_;
  voice.chokesOnlyItsSample = keys.numberOr("cut", 0) < 0;
  voice.settings.mayReverse = true;
  takeSampleFilters(keys, voice.settings);

  const double rate = playbackRateOf(keys, fileSeconds);
  const double pace = std::clamp(std::abs(rate), kSlowestEventRate, kFastestEventRate);
  const double begin = std::clamp(keys.numberOr("begin", 0), 0., 1.);
  const double end = std::clamp(keys.numberOr("end", 1), 0., 1.);
  voice.note.hertz = static_cast<float>(kMiddleCHertz * pace);
  if (rate < 0) voice.set(param::sample<"speed">(), -1);
  if (begin != 0) voice.set(param::sample<"begin">(), begin);
  if (end != 1) voice.set(param::sample<"end">(), end);

  const double meanPace = pace * (1 + std::abs(1 + voice.settings.accelerate)) / 2;
  const double natural = std::min(fileSeconds * std::abs(end - begin) / meanPace, kLongestEvent);
  keys.isStrudel() ? takeStrudelLength(keys, natural, voice)
                   : takeTidalLength(keys, natural, voice);
  voice.note.velocity = rate == 0 || natural == 0 || voice.settings.seconds <= 0 ? 0 : 127;
  return voice;
}

void SampleNotes::takeTidalLength(const DirtKeys& keys, double naturalSeconds,
                                  DirtNote& voice) const {
  double seconds = naturalSeconds * keys.numberOr("loop", 1);
  if (const auto sustain = keys.event.number("sustain")) {
    seconds = std::min(naturalSeconds, *sustain);
  } else if (const auto legato = keys.event.number("legato")) {
    seconds = std::min(naturalSeconds, keys.numberOr("delta", 1) * *legato);
  }
  seconds = std::clamp(seconds, 0., kLongestEvent);
  if (seconds > naturalSeconds) voice.patch = looping_;
  voice.settings.seconds = static_cast<float>(seconds);

  // One that plays its slice once, as it is, ends with it.
  const double heard = std::min(seconds, takeTidalEnvelope(keys, voice.settings));
  voice.note.seconds = static_cast<float>(heard);
  if (heard != naturalSeconds || changesSound(voice.settings)) {
    voice.settings.endsAfter = voice.note.seconds;
  }
}

void SampleNotes::takeStrudelLength(const DirtKeys& keys, double naturalSeconds,
                                    DirtNote& voice) const {
  const DirtEvent& event = keys.event;
  const bool isHeld =
      event.has("clip") || event.has("legato") || event.has("release") || event.has("loop");
  const double seconds = isHeld ? keys.numberOr("delta", 1) : naturalSeconds;
  voice.note.seconds = static_cast<float>(std::clamp(seconds, 0., kLongestEvent));
  voice.settings.seconds = voice.note.seconds;
  voice.note.gain *= static_cast<float>(std::clamp(keys.numberOr("velocity", 1), 0., 4.));
  takeAdsr(keys, voice);

  if (keys.numberOr("loop", 0) == 0) return;
  voice.patch = looping_;
  voice.set(param::sample<"loop/start">(), keys.numberOr("loopBegin", 0));
  voice.set(param::sample<"loop/end">(), keys.numberOr("loopEnd", 1));
}

}  // namespace descant
