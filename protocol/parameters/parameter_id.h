// Numbers for parameters, worked out from the table while compiling: param::op<"ratio">(2).
// A misspelt name does not compile.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "protocol/parameters/parameter_table.h"

namespace descant {

using ParamId = std::uint16_t;

inline constexpr std::size_t kParts = 16;
inline constexpr std::size_t kOperators = 4;
inline constexpr std::size_t kDx7Operators = 6;
inline constexpr std::size_t kDx7Controllers = 4;  // wheel, breath, foot, pressure
inline constexpr std::size_t kFilters = 2;
inline constexpr std::size_t kEnvelopes = 6;
inline constexpr std::size_t kSegments = 8;
inline constexpr std::size_t kLfos = 4;
inline constexpr std::size_t kMacros = 8;
inline constexpr std::size_t kEffectSlots = 2;
inline constexpr std::size_t kBuses = 4;
inline constexpr std::size_t kMaxOutputs = 16;  // pairs
inline constexpr std::size_t kMaxLabels = 16;
inline constexpr std::size_t kMaxLabelBytes = 64;
inline constexpr std::size_t kMaxSteps = 32;  // of a wave sequence or an LFO

namespace param {

// Rows that occur `copies` times, with consecutive ids.
struct Family {
  std::span<const ParameterSpec> rows;
  std::size_t copies;
  std::size_t first;

  constexpr std::size_t end() const { return first + copies * rows.size(); }
  constexpr bool contains(ParamId wanted) const { return wanted >= first && wanted < end(); }
  constexpr ParamId id(std::size_t copy, std::size_t row) const {
    return static_cast<ParamId>(first + copy * rows.size() + row);
  }
  std::vector<ParamId> ids() const {
    std::vector<ParamId> all(end() - first);
    std::iota(all.begin(), all.end(), static_cast<ParamId>(first));
    return all;
  }
  constexpr std::size_t copyOf(ParamId id) const { return (id - first) / rows.size(); }
  constexpr std::size_t rowOf(ParamId id) const { return (id - first) % rows.size(); }
};

inline constexpr Family kVoice{rows::kVoice, 1, 0};
// The families of generators go here, before the noise: needsCrossfade() and kVoiceParams rely on
// that order. Each is also named in parameters.cpp, and in tests/reference/main.cpp.
inline constexpr Family kOperator{rows::kOperator, kOperators, kVoice.end()};
inline constexpr Family kSample{rows::kSample, 1, kOperator.end()};
inline constexpr Family kDx7{rows::kDx7, 1, kSample.end()};
inline constexpr Family kDx7Operator{rows::kDx7Operator, kDx7Operators, kDx7.end()};
inline constexpr Family kDx7Controller{rows::kDx7Controller, kDx7Controllers, kDx7Operator.end()};
inline constexpr Family kNoise{rows::kNoise, 1, kDx7Controller.end()};
inline constexpr Family kFilter{rows::kFilter, kFilters, kNoise.end()};
inline constexpr Family kEnvelope{rows::kEnvelope, kEnvelopes, kFilter.end()};
inline constexpr Family kSegment{rows::kSegment, (kEnvelopes * kSegments), kEnvelope.end()};
inline constexpr Family kLfo{rows::kLfo, kLfos, kSegment.end()};
inline constexpr Family kPart{rows::kPart, 1, kLfo.end()};
inline constexpr Family kMacro{rows::kMacro, kMacros, kPart.end()};
inline constexpr Family kLabel{rows::kLabel, 1, kMacro.end()};
inline constexpr Family kMacroName{rows::kMacroName, kMacros, kLabel.end()};
inline constexpr Family kArp{rows::kArp, 1, kMacroName.end()};
inline constexpr Family kEffect{rows::kEffect, kEffectSlots, kArp.end()};
inline constexpr Family kMidi{rows::kMidi, 1, kEffect.end()};
inline constexpr Family kMixer{rows::kMixer, 1, kMidi.end()};
inline constexpr Family kSend{rows::kSend, kBuses, kMixer.end()};
inline constexpr Family kServer{rows::kServer, 1, kSend.end()};
inline constexpr Family kBus{rows::kBus, kBuses, kServer.end()};
inline constexpr Family kBusEffect{rows::kEffect, (kBuses * kEffectSlots), kBus.end()};

template <std::size_t Size>
struct Name {
  constexpr Name(const char (&name)[Size]) { std::copy_n(name, Size, text); }
  char text[Size] = {};
};

template <const Family& In, Name Wanted>
inline constexpr std::size_t kRow = [] {
  std::size_t row = 0;
  while (In.rows.data()[row].name != Wanted.text) ++row;
  return row;
}();

// clang-format off
template <Name N> constexpr ParamId voice() { return kVoice.id(0, kRow<kVoice, N>); }
template <Name N> constexpr ParamId op(std::size_t n) { return kOperator.id(n, kRow<kOperator, N>); }
template <Name N> constexpr ParamId sample() { return kSample.id(0, kRow<kSample, N>); }
template <Name N> constexpr ParamId dx7() { return kDx7.id(0, kRow<kDx7, N>); }
template <Name N> constexpr ParamId dx7Op(std::size_t n) { return kDx7Operator.id(n, kRow<kDx7Operator, N>); }
template <Name N> constexpr ParamId dx7Controller(std::size_t n) { return kDx7Controller.id(n, kRow<kDx7Controller, N>); }
template <Name N> constexpr ParamId noise() { return kNoise.id(0, kRow<kNoise, N>); }
template <Name N> constexpr ParamId filter(std::size_t n) { return kFilter.id(n, kRow<kFilter, N>); }
template <Name N> constexpr ParamId env(std::size_t n) { return kEnvelope.id(n, kRow<kEnvelope, N>); }
template <Name N> constexpr ParamId lfo(std::size_t n) { return kLfo.id(n, kRow<kLfo, N>); }
template <Name N> constexpr ParamId part() { return kPart.id(0, kRow<kPart, N>); }
template <Name N> constexpr ParamId label() { return kLabel.id(0, kRow<kLabel, N>); }
template <Name N> constexpr ParamId arp() { return kArp.id(0, kRow<kArp, N>); }
template <Name N> constexpr ParamId fx(std::size_t n) { return kEffect.id(n, kRow<kEffect, N>); }
template <Name N> constexpr ParamId midi() { return kMidi.id(0, kRow<kMidi, N>); }
template <Name N> constexpr ParamId server() { return kServer.id(0, kRow<kServer, N>); }
template <Name N> constexpr ParamId mixer() { return kMixer.id(0, kRow<kMixer, N>); }
template <Name N> constexpr ParamId bus(std::size_t n) { return kBus.id(n, kRow<kBus, N>); }
constexpr ParamId macro(std::size_t n) { return kMacro.id(n, 0); }
// clang-format on

// The parameter of a bus that matches one of a part's effects.
constexpr ParamId busFx(std::size_t bus, ParamId ofPart) {
  return kBusEffect.id(bus * kEffectSlots + kEffect.copyOf(ofPart), kEffect.rowOf(ofPart));
}

// Of the MPE zone whose master is that channel, from 0.
constexpr ParamId mpeMembers(int master) {
  return master == 0 ? server<"mpe/lower">() : server<"mpe/upper">();
}
constexpr ParamId mpeBendRange(int master) {
  return master == 0 ? server<"mpe/lower_bend_range">() : server<"mpe/upper_bend_range">();
}

constexpr bool isOfDx7(ParamId id) { return id >= kDx7.first && id < kDx7Controller.end(); }

constexpr bool isEffectType(ParamId id) {
  const Family& family = kEffect.contains(id) ? kEffect : kBusEffect;
  return family.contains(id) && family.rowOf(id) == kRow<kEffect, "type">;
}

template <Name N>
constexpr ParamId segment(std::size_t envelope, std::size_t n) {
  return kSegment.id(envelope * kSegments + n, kRow<kSegment, N>);
}

}  // namespace param

// Ids come in four runs, each count including those before it.
inline constexpr std::size_t kVoiceParams = param::kLfo.end();     // may differ between voices
inline constexpr std::size_t kSoundParams = param::kEffect.end();  // held by a preset
inline constexpr std::size_t kPartParams = param::kSend.end();     // under /part/N
inline constexpr std::size_t kAllParams = param::kBusEffect.end();

}  // namespace descant
