// What one event of a live coder's pattern asks of its voice, besides the note: its effects, its
// length and its sends. docs/clients/tidal.md has the formulas.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>

namespace descant {

inline constexpr std::size_t kControlBuses = 128;
using ControlBuses = std::array<float, kControlBuses>;

// Times are in seconds, and each Q is its logarithm to the base 2.
enum class EventKey : std::uint8_t {
  Pan,  // added to voice/pan, before the effects
  // The effects, in their order. Each acts only if its first key is given.
  VowelResonance,
  Shape,
  HighCutoff,
  HighQ,
  BandCutoff,
  BandQ,  // the Q itself
  Crush,
  Coarse,
  LowCutoff,
  LowQ,
  PitchShift,
  Attack,
  Hold,
  Release,
  Tilt,
  Plateau,
  TremoloRate,
  TremoloDepth,
  PhaserRate,
  PhaserDepth,
  Squiz,
  // After them.
  Amp,     // a factor, beside NoteOn::gain
  Direct,  // a factor on the sound that is not sent
  EchoSend,
  ReverbSend,
  RotarySend,  // this share leaves the direct sound
  // The orbit's, where the last that was given stays.
  EchoSeconds,
  EchoFeedback,
  ReverbTime,  // the logarithm of its seconds to the base 2
  RotaryRate,
  RotarySize,
};
inline constexpr std::size_t kVoiceEventKeys = static_cast<std::size_t>(EventKey::EchoSeconds);
inline constexpr std::size_t kEventKeys = static_cast<std::size_t>(EventKey::RotarySize) + 1;

// For a key that is not given.
constexpr float defaultOf(EventKey key) {
  switch (key) {
    case EventKey::BandQ:
    case EventKey::Amp:
    case EventKey::Direct:
      return 1;
    case EventKey::Release:
      return 1e9F;  // no fall
    case EventKey::TremoloDepth:
    case EventKey::PhaserDepth:
      return 0.5F;
    case EventKey::EchoSeconds:
    case EventKey::EchoFeedback:
    case EventKey::RotarySize:
      return 0.3F;
    case EventKey::ReverbTime:
      return 0.924F;  // 1.9 s
    case EventKey::RotaryRate:
      return 6.7F;
    default:
      return 0;
  }
}

// An orbit's effects, in the order of the keys that send to them.
enum class OrbitEffect : std::uint8_t { Echo, Reverb, Rotary };
inline constexpr std::size_t kOrbitEffects = 3;

constexpr EventKey sendKeyOf(std::size_t orbitEffect) {
  return static_cast<EventKey>(static_cast<std::size_t>(EventKey::EchoSend) + orbitEffect);
}

// A number, to which a control bus may add while the event sounds. The engine keeps the sum in a
// safe range.
struct EventValue {
  float with(const ControlBuses& buses) const {
    return bus ? std::min(value + depth * buses[*bus], most) : value;
  }
  EventValue scaled(double factor, double offset = 0) const {
    return {static_cast<float>(value * factor + offset), bus, static_cast<float>(depth * factor)};
  }

  float value = 0;
  std::optional<std::uint8_t> bus = {};  // below kControlBuses
  float depth = 1;
  float most = std::numeric_limits<float>::max();  // with a bus
};

enum class Vowel : std::uint8_t { A, E, I, O, U };

struct EventSettings {
  std::optional<EventValue>& operator[](EventKey key) {
    return values[static_cast<std::size_t>(key)];
  }
  const std::optional<EventValue>& operator[](EventKey key) const {
    return values[static_cast<std::size_t>(key)];
  }
  bool endsOnTime() const { return endsAfter != std::numeric_limits<float>::infinity(); }

  std::array<std::optional<EventValue>, kEventKeys> values;
  Vowel vowel = Vowel::A;       // if VowelResonance is given
  bool isBandpassFlat = false;  // it peaks at a gain of 1, and not of Q

  float seconds = 1;  // the length that Tilt and `accelerate` go by
  // The voice fades out over the last millisecond of these seconds, and ends.
  float endsAfter = std::numeric_limits<float>::infinity();
  float speed = 1;          // a factor on the frequency
  float accelerate = 0;     // the frequency moves in a line to 1 + this times itself
  bool mayReverse = false;  // that line may pass through 0, as a sample's may; else its size counts
};

}  // namespace descant
