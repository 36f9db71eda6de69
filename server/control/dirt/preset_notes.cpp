#include "control/dirt/preset_notes.h"

#include <cmath>

namespace descant {
namespace {

struct FilterKeys {
  std::string_view cutoff, resonance;
  EventKey eventCutoff, eventQ;
};
constexpr FilterKeys kLowpassKeys{"cutoff", "resonance", EventKey::LowCutoff, EventKey::LowQ};
constexpr FilterKeys kHighpassKeys{"hcutoff", "hresonance", EventKey::HighCutoff, EventKey::HighQ};

float floatWithin(double value, double least, double most) {
  return static_cast<float>(std::clamp(value, least, most));
}

// A filter is one of the sound's own two, unless it follows a control bus.
bool needsFilterSlot(const DirtKeys& keys, const FilterKeys& filter, EventSettings& settings) {
  const auto cutoff = keys.event.value(filter.cutoff);
  if (!cutoff) return false;
  const EventValue logQ = logQOf(keys, filter.resonance, false);
  if (!cutoff->bus && !logQ.bus) return true;
  settings[filter.eventCutoff] = cutoff;
  settings[filter.eventQ] = logQ;
  return false;
}

void tuneFilterSlot(const DirtKeys& keys, const FilterKeys& filter, std::size_t slot,
                    DirtNote& voice) {
  std::erase_if(voice.overrides, [&](const Override& other) {
    return other.id >= param::kFilter.id(slot, 0) && other.id < param::kFilter.id(slot + 1, 0);
  });
  const float logQ = std::min(logQOf(keys, filter.resonance, false).value, 20.F);
  voice.set(param::filter<"cutoff">(slot), keys.numberOr(filter.cutoff, 0));
  voice.set(param::filter<"q">(slot), std::exp2(logQ));
}

// These start from silence, so they cannot take over a voice that is sounding.
bool needsOwnVoice(const EventSettings& settings) {
  return settings[EventKey::Tilt] || settings[EventKey::PitchShift] ||
         settings[EventKey::PhaserRate] || settings[EventKey::Squiz];
}

// A DX7's own release would end the note sooner, so it is slowed to about 20 dB in that time.
void lengthenDx7Release(double seconds, DirtNote& voice) {
  voice.set(param::env<"release_rate">(0), 1);
  voice.set(param::dx7<"release">(), std::sqrt(std::max(seconds, 0.) * 3 / 5));
}

}  // namespace

DirtNote PresetNotes::noteOf(const DirtKeys& keys, const DirtSound& sound, const Model& model) {
  DirtNote voice = commonNoteOf(keys);
  voice.patch = sound.preset ? sound.preset->patch : nullptr;
  const double delta = keys.numberOr("delta", 1);
  const double seconds =
      keys.isStrudel() ? delta : keys.numberOr("sustain", delta * keys.numberOr("legato", 1));
  const double speed = std::abs(keys.numberOr("speed", 1));

  NoteOn& note = voice.note;
  note.note = floatWithin(pitchOf(keys, !sound.isDrum).value_or(60), 0, 127);
  note.velocity = speed == 0 ? 0 : 127 * floatWithin(keys.numberOr("velocity", 1), 0, 1);
  note.seconds = floatWithin(seconds, 0, kLongestEvent);
  note.hertz = floatWithin(keys.numberOr("freq", 0), 0, 96000);
  voice.settings.seconds = std::max(note.seconds, 0.001F);
  voice.settings.speed = floatWithin(speed, 1e-3, 1e3);

  if (keys.isStrudel()) {
    takeAdsr(keys, voice);
  } else {
    if (const auto time = keys.event.number("attack"))
      voice.set(param::segment<"time">(0, 0), *time);
    if (const auto time = keys.event.number("release")) voice.set(param::env<"release">(0), *time);
  }
  const Preset& played = sound.preset ? sound.preset->preset : model.parts[keys.event.part()].sound;
  if (const auto time = keys.event.number("release");
      time && played.generator() == GeneratorType::Dx7) {
    lengthenDx7Release(*time, voice);
  }
  takeVariant(keys, model, voice);
  return voice;
}

void PresetNotes::takeVariant(const DirtKeys& keys, const Model& model, DirtNote& voice) {
  const PatchVariants::Wanted wanted{
      .lowpass = needsFilterSlot(keys, kLowpassKeys, voice.settings),
      .highpass = needsFilterSlot(keys, kHighpassKeys, voice.settings),
      .adsr = keys.isStrudel() && (keys.event.number("decay") || keys.event.number("sustain")),
      .key = static_cast<std::size_t>(std::lround(voice.note.note))};
  const std::size_t part = keys.event.part();
  const bool isMono = model.number(part, param::voice<"mode">()) != 0;
  if (!wanted.lowpass && !wanted.highpass && !wanted.adsr &&
      !(isMono && !voice.patch && needsOwnVoice(voice.settings))) {
    return;
  }
  if (!voice.patch) {
    voice.patch = partSounds_[part].follow(model.parts[part].patch(), voice.overrides);
  }
  const PatchVariants::Variant variant = variants_.variantOf(voice.patch, wanted);
  voice.patch = variant.patch;
  if (wanted.lowpass) tuneFilterSlot(keys, kLowpassKeys, variant.lowpassSlot, voice);
  if (wanted.highpass) tuneFilterSlot(keys, kHighpassKeys, variant.highpassSlot, voice);
}

}  // namespace descant
