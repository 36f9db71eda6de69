#include "control/dirt/dirt_note.h"

#include <cmath>

#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr double kUsualAmp = 0.4;

constexpr std::pair<std::string_view, EventKey> kDirectKeys[] = {
    {"shape", EventKey::Shape},
    {"bandf", EventKey::BandCutoff},
    {"crush", EventKey::Crush},
    {"coarse", EventKey::Coarse},
    {"psrate", EventKey::PitchShift},
    {"tilt", EventKey::Tilt},
    {"tremolorate", EventKey::TremoloRate},
    {"phaserrate", EventKey::PhaserRate},
    {"squiz", EventKey::Squiz},
    {"delay", EventKey::EchoSend},
    {"delaytime", EventKey::EchoSeconds},
    {"delayfeedback", EventKey::EchoFeedback},
    {"room", EventKey::ReverbSend},
    {"leslie", EventKey::RotarySend},
    {"lrate", EventKey::RotaryRate},
    {"lsize", EventKey::RotarySize},
};

// Each follows its effect's first key.
constexpr std::pair<std::string_view, EventKey> kSecondKeys[] = {
    {"bandq", EventKey::BandQ},
    {"plat", EventKey::Plateau},
    {"tremolodepth", EventKey::TremoloDepth},
    {"phaserdepth", EventKey::PhaserDepth},
};

// Patterns use 0 for off, and so does SuperDirt.
constexpr EventKey kOffAtZero[] = {EventKey::BandCutoff, EventKey::Crush,     EventKey::Coarse,
                                   EventKey::PitchShift, EventKey::Squiz,     EventKey::EchoSend,
                                   EventKey::ReverbSend, EventKey::RotarySend};

std::optional<EventValue> scaled(const std::optional<EventValue>& value, double factor,
                                 double offset = 0) {
  return value ? std::optional(value->scaled(factor, offset)) : std::nullopt;
}

void takeLevel(const DirtKeys& keys, DirtNote& voice) {
  const double gain = keys.isStrudel() ? keys.numberOr("gain", 1) * keys.numberOr("postgain", 1)
                                       : std::pow(std::clamp(keys.numberOr("gain", 1), 0., 2.), 4);
  const EventValue amp = keys.event.value("amp").value_or(EventValue{kUsualAmp});
  if (amp.bus) voice.settings[EventKey::Amp] = amp;
  const double factor = amp.bus ? 1 : keys.numberOr("amp", kUsualAmp);
  voice.note.gain = static_cast<float>(std::clamp(factor * gain, 0., 16.));

  const auto pan = keys.event.value("pan");
  if (!pan) return;
  if (pan->bus) voice.settings[EventKey::Pan] = pan->scaled(2, -1);
  voice.set(param::voice<"pan">(), keys.numberOr("pan", 0.5) * 2 - 1);
}

void takeTidalSends(const DirtKeys& keys, EventSettings& settings) {
  auto& reverb = settings[EventKey::ReverbSend];
  reverb = scaled(reverb, 1 - std::clamp(keys.numberOr("dry", 0), 0., 1.));
  auto size = keys.event.value("size");
  if (size) size->value = std::clamp(size->value, 0.F, 1.F);
  settings[EventKey::ReverbTime] = scaled(size, std::log2(40), std::log2(0.3));
}

void takeStrudelsNames(const DirtKeys& keys, EventSettings& settings) {
  const auto orElse = [&](EventKey key, std::string_view name, double factor) {
    if (!settings[key]) settings[key] = scaled(keys.event.value(name), factor);
  };
  orElse(EventKey::TremoloRate, "tremolo", 1);
  orElse(EventKey::PhaserRate, "phaser", 1);
  orElse(EventKey::EchoSeconds, "delaysync", 1 / keys.cps);
  orElse(EventKey::Direct, "dry", 1);
  const double seconds = keys.numberOr("roomsize", keys.numberOr("size", -1));
  if (seconds >= 0) {
    settings[EventKey::ReverbTime] = {static_cast<float>(std::log2(std::max(seconds, 0.01)))};
  }
  settings.isBandpassFlat = true;
}

}  // namespace

void DirtNote::set(ParamId id, double value) {
  std::erase_if(overrides, [&](const Override& other) { return other.id == id; });
  overrides.push_back({id, parameters()[id].constrain(value)});
}

DirtNote commonNoteOf(const DirtKeys& keys) {
  DirtNote voice;
  EventSettings& settings = voice.settings;
  voice.note.chokeGroup = keys.event.chokeGroup();
  takeLevel(keys, voice);

  for (const auto& [name, key] : kDirectKeys) settings[key] = keys.event.value(name);
  if (keys.numberOr("lock", 0) == 1) {
    settings[EventKey::EchoSeconds] = scaled(settings[EventKey::EchoSeconds], 1 / keys.cps);
  }
  keys.isStrudel() ? takeStrudelsNames(keys, settings) : takeTidalSends(keys, settings);
  for (const EventKey key : kOffAtZero) {
    auto& value = settings[key];
    if (value && !value->bus && value->value <= 0) value.reset();
  }
  for (const auto& [name, key] : kSecondKeys) {
    if (settings.values[static_cast<std::size_t>(key) - 1]) settings[key] = keys.event.value(name);
  }

  if (const auto vowel = vowelOf(keys.event)) {
    settings.vowel = *vowel;
    const auto resonance = keys.isStrudel() ? std::nullopt : keys.event.value("resonance");
    settings[EventKey::VowelResonance] = resonance.value_or(EventValue());
  }
  settings.accelerate = static_cast<float>(std::clamp(keys.numberOr("accelerate", 0), -1e3, 1e3));
  return voice;
}

std::optional<double> pitchOf(const DirtKeys& keys, bool takesN) {
  const DirtEvent& event = keys.event;
  if (const auto number = event.number("midinote")) return number;
  if (keys.isStrudel()) return event.note("note", 0);
  auto note = event.note("note", 60);
  if (!note && takesN) {
    const auto n = event.n();
    note = n ? 60 + *n : event.note("n", 60);
  }
  return note.value_or(60) + 12 * (keys.numberOr("octave", 5) - 5);
}

EventValue logQOf(const DirtKeys& keys, std::string_view key, bool isOfSample) {
  const auto given = keys.event.value(key);
  if (keys.isStrudel()) return given.value_or(EventValue{1}).scaled(std::log2(10) / 20);
  EventValue resonance = given.value_or(EventValue());
  resonance.value = std::clamp(resonance.value, 0.F, 1.F);
  if (isOfSample) return resonance.scaled(std::log2(1000));
  EventValue logQ = resonance.scaled(std::log2(20) + 0.5, -0.5);  // flat at 0, and 26 dB up at 1
  logQ.most = std::log2(20.F);
  return logQ;
}

std::optional<Vowel> vowelOf(const DirtEvent& event) {
  const std::string name = lowercase(event.text("vowel"));
  const std::size_t index = std::string_view("aeiou").find(name);
  if (name.size() != 1 || index == std::string_view::npos) return std::nullopt;
  return static_cast<Vowel>(index);
}

void takeAdsr(const DirtKeys& keys, DirtNote& voice) {
  const auto takeLine = [&](std::string_view key, ParamId time, ParamId curve) {
    const auto seconds = keys.event.number(key);
    if (!seconds) return false;
    voice.set(time, *seconds);
    voice.set(curve, 1);
    return true;
  };
  takeLine("attack", param::segment<"time">(0, 0), param::segment<"rate">(0, 0));
  takeLine("release", param::env<"release">(0), param::env<"release_rate">(0));
  if (takeLine("decay", param::segment<"time">(0, 1), param::segment<"rate">(0, 1)) ||
      keys.event.number("sustain")) {
    voice.set(param::segment<"level">(0, 1), keys.numberOr("sustain", 0));
  }
}

bool changesSound(const EventSettings& settings) {
  return settings.accelerate != 0 || settings.speed != 1 || settings.endsOnTime() ||
         std::ranges::any_of(settings.values, [](const auto& value) { return value.has_value(); });
}

}  // namespace descant
