// What the engine knows of a note, apart from its signals.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "engine/events/note_extras.h"
#include "engine/units.h"

namespace descant {

inline constexpr std::uint8_t kNoChannel = 0xFF;

// A note's own bend, pressure and timbre, as far as it has been given any. By Expression.
using KeyExpression = std::array<std::optional<float>, 3>;

// A key that somebody holds down.
struct Key {
  float note = 60;     // as note-offs name it
  float pitch = 60;    // as it sounds, in twelve-tone MIDI numbers
  float velocity = 1;  // 0..1
  float gain = 1;
  SenderId sender = kAnonymousSender;
  std::uint8_t channel = kNoChannel;
  std::uint8_t chokeGroup = 0;
  Frame pressedAt = 0;
  Frame liftAt = kNever;
  AudioRef<NoteExtras> extras = {};
  KeyExpression expression = {};
  std::optional<float> tunedKey = {};  // whose tuning gave the pitch, if one did
  bool isArpeggiated = false;          // so only its length ends it
  bool hasOwnGlide = false;            // by portamento control
};

// In the order in which voices are stolen.
enum class VoiceStatus : std::uint8_t { Fading, Released, Pedalled, KeyDown };

// What a voice's first envelope, its generator or its event has to tell the batch.
enum class VoiceEnding : std::uint8_t { None, OneShotEnded, HasEnded };

// What a voice of the sample generator plays, and the patch or the extras that keep it alive.
struct VoiceSample {
  const Sample* sample = nullptr;
  AudioRef<const RefCounted> owner = {};
};

struct Voice {
  // Null for a plain note.
  const EventSettings* event() const {
    if (!key.extras) return nullptr;
    const std::optional<EventSettings>& settings = key.extras->event;
    return settings ? &*settings : nullptr;
  }
  Key key;
  std::uint64_t serial = 0;  // higher is newer
  VoiceStatus status = VoiceStatus::KeyDown;
  VoiceEnding ending = VoiceEnding::None;
  bool isInSostenuto = false;
  bool ignoresPedals = false;
  bool playsOut = false;  // the key's release does nothing to it
  VoiceSample sample = {};
};

}  // namespace descant
