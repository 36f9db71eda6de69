// The state of voices, laid out for SIMD: each variable is a row with one lane for each voice.
#pragma once

#include <array>
#include <cstdint>

#include "engine/generators/generator.h"
#include "engine/voice/voice.h"
#include "protocol/parameters/mod_source.h"

namespace descant {

inline constexpr std::size_t kGroupLanes = 16;  // the widest vector
inline constexpr std::size_t kMaxGeneratorRows = 104;
inline constexpr std::size_t kNoiseSections = 10;

template <class T, std::size_t Width>
struct alignas(sizeof(T) * Width) RowOf : std::array<T, Width> {};
using Row = RowOf<float, kGroupLanes>;
using CountRow = RowOf<std::uint32_t, kGroupLanes>;

// In `noteValue`, for a note that does not override the parameter.
inline constexpr float kNoOverride = 1e30F;

// Meaningful only while ParameterSet says that the parameter is live.
template <std::size_t Width>
struct ParameterRows {
  RowOf<float, Width> value, noteValue;
  RowOf<float, Width> lag;  // what is left to smooth of the last step
};

template <std::size_t Width>
struct LfoRows {
  RowOf<std::uint32_t, Width> phase;
  RowOf<std::uint32_t, Width> turn;  // counts cycles from a random start, which seeds `random`
};

// The stage under way. Times are in frames.
struct EnvelopeRows {
  Row stage, elapsed, length, pace;  // pace is 1 / length
  Row from, to, curve, wobble, cycles;
  Row loops;
};

struct IntegratorRows {
  Row band, low;
};

struct FilterSideRows {
  std::array<Row, 8> states;  // what they are is up to the type and the model
  Row inputPower, loopPower;  // as their saturators follow them
  CountRow combLine;          // in CombLines; 0 is none
};

// A control holds its value at the end of the last pass, where its ramp starts.
struct FilterRows {
  std::array<FilterSideRows, 2> sides;  // left, or mono, and right
  std::array<Row, 6> controls;          // as the states
  Row drive;
};

struct NoiseRows {
  CountRow counter;
  Row level;
  std::array<Row, kNoiseSections> sections;
};

// Where the expression of a note is heading.
struct ExpressionRows {
  Row velocity, key, pressure, timbre, noteBend, gain;
};

// Rows and nothing else, so that a lane can be cleared or copied without naming them.
struct VoiceRows {
  Row isFresh;  // 1 until the voice is primed, when its ramps and smoothing jump to their targets
  std::array<Row, source::kFirstController> sources;
  ExpressionRows targets;
  Row pitch, noteBend;   // semitones
  Row hertz;             // with bends and slides
  Row slide, slideLeft;  // semitones, and the share of them still to go
  Row gain, pan;         // of the note itself
  Row fade, fadeStep;    // a step is per frame
  Row leftGain, rightGain;
  std::array<EnvelopeRows, kEnvelopes> envelopes;
  std::array<LfoRows<kGroupLanes>, kLfos> lfos;
  std::array<FilterRows, kFilters> filters;
  Row hasStereoFilters;  // 1 once their right sides are in use, which they then stay
  NoiseRows noise;
  GeneratorStorage<kMaxGeneratorRows * sizeof(Row)> generator;  // last, as only some of it is used
};

inline constexpr std::size_t kFormants = 5;

constexpr std::uint32_t bitOf(EventKey key) { return 1U << static_cast<unsigned>(key); }

// Meaningful only while LaneSet says that its voices play events. Each pair is left and right.
struct EventRows {
  CountRow given, onBuses;  // of bitOf() the keys
  std::array<Row, kVoiceEventKeys> values;
  IntegratorRows formants[kFormants][2], highpass[2], bandpass[2], lowpass[2];
  Row held[2], holdLeft;  // of `coarse`; frames
  Row tremoloPhase;
  Row direct;
  std::array<Row, kOrbitEffects> sends;
};

struct VoiceGroup {
  VoiceRows rows;
  std::array<ParameterRows<kGroupLanes>, kVoiceParams> parameters;
  std::array<Voice, kGroupLanes> voices;
  EventRows event;
};

// One voice's place. It holds until that voice's batch next renders or removes a voice.
struct Lane {
  VoiceGroup* group = nullptr;
  std::size_t index = 0;

  explicit operator bool() const { return group != nullptr; }
  bool operator==(const Lane&) const = default;
  Voice& voice() const { return group->voices[index]; }
  VoiceRows& rows() const { return group->rows; }
};

// What a batch's voices have in common, as a group of one lane that the same code can modulate.
struct SharedLane {
  struct Rows {
    RowOf<float, 1> isFresh;
    std::array<RowOf<float, 1>, source::kCount> sources;
    std::array<LfoRows<1>, kLfos> lfos;
    GeneratorStorage<64> generator;
  } rows;
  std::array<ParameterRows<1>, kSoundParams> parameters;
};

}  // namespace descant
