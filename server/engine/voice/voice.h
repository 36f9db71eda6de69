// What the engine knows of a note, apart from its signals.
#pragma once

#include <cstdint>

#include "engine/units.h"

namespace descant {

inline constexpr std::uint8_t kNoChannel = 0xFF;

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
};

// In the order in which voices are stolen.
enum class VoiceStatus : std::uint8_t { Fading, Released, Pedalled, KeyDown };

// What a voice's first envelope or its generator has to tell the batch.
enum class VoiceEvent : std::uint8_t { None, OneShotEnded, HasEnded };

struct Voice {
  Key key;
  std::uint64_t serial = 0;  // higher is newer
  VoiceStatus status = VoiceStatus::KeyDown;
  VoiceEvent event = VoiceEvent::None;
  bool isInSostenuto = false;
  bool ignoresPedals = false;
};

}  // namespace descant
