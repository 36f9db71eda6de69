// What a row of the parameter table says, and the enums for its choices.
#pragma once

#include <cstdint>
#include <string_view>

namespace descant {

enum class ValueKind : std::uint8_t {
  Continuous,  // smoothed, glides, and has a dock
  Integer,
  OddInteger,
  PowerOfTwo,
  Toggle,
  Choice,     // stored as its index
  Wave,       // a name
  Sequence,   // pairs of a wave and milliseconds
  Levels,     // a list of numbers within the range
  SampleSet,  // a name, which may be empty
  Label,      // a few words, or none
  Labels,     // a list of those
};

// How 0..1 maps to the range. Docks move a Curved parameter linearly, a Logarithmic one in octaves.
enum class Scale : std::uint8_t { Linear, Curved, Logarithmic };

struct Range {
  float min = 0;
  float max = 1;
};

struct ParameterSpec {
  std::string_view name;  // within its family
  ValueKind kind = ValueKind::Continuous;
  Range range = {};
  float initial = 0;
  Scale scale = Scale::Linear;
  std::string_view unit = {};
  std::string_view choices = {};  // separated by spaces
  // /norm and mapped controllers span only this many, so that faders stay put when the list grows.
  // 0 is all of them.
  std::size_t faderChoices = 0;
  std::string_view description;
};

namespace rows {
using Kind = ValueKind;
}  // namespace rows

// The choices of the table, in its order.
enum class FadeLaw : std::uint8_t { Linear, Sine, Sqrt };
enum class GeneratorType : std::uint8_t { Operators, Sample, Dx7 };
enum class SampleMode : std::uint8_t { Gate, Once, Loop };
enum class VoiceMode : std::uint8_t { Poly, Mono, Legato };
enum class ArpMode : std::uint8_t { Off, Up, Down, UpDown, Played, Random, Chord };
enum class TransportSource : std::uint8_t { Auto, Internal, Midi, Link };
enum class OperatorMode : std::uint8_t { Phase, Frequency, Amplitude, Ring };
enum class UnisonMode : std::uint8_t { Stack, Phase, Supersaw };
enum class NoiseColor : std::uint8_t { White, Pink, Red, Blue, Violet };
enum class FilterRouting : std::uint8_t { Serial, Parallel };
enum class FilterModel : std::uint8_t { Svf, Ladder };

enum class EffectType : std::uint8_t {
  Off,
  Delay,
  Echo,
  Flanger,
  Chorus,
  Schroeder,
  Reverb,
  Drive,
  Crush,
  Phaser,
  Tremolo,
  Eq,
  Compressor,
  Ensemble,
  Plate,
};
constexpr bool isReverb(EffectType type) {
  using enum EffectType;
  return type == Schroeder || type == Reverb || type == Plate;
}

constexpr bool isReverbOrEcho(EffectType type) {
  return isReverb(type) || type == EffectType::Delay || type == EffectType::Echo;
}
enum class FilterType : std::uint8_t {
  Off,
  Lowpass,
  Highpass,
  Bandpass,
  Notch,
  Allpass,
  Peak,
  Lowshelf,
  Highshelf,
  Comb,
  Vowel,
};

}  // namespace descant
