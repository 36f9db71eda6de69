// How the operators are wired, and which of their stages have anything to do. It is worked out when
// a parameter changes, and not for every vector of voices. Audio thread.
#pragma once

#include <array>
#include <cstdint>

#include "engine/modulation/parameter_set.h"

namespace descant {

struct OperatorPlan {
  // From the cheapest way to the one that can do everything.
  enum class Route : std::uint8_t { Unheard, Sine, Table, SineInStages, Oscillator };

  Route route = Route::Unheard;
  OperatorMode mode = OperatorMode::Phase;
  bool isCarrier = false;
  bool isRetuned = false;  // by semitones or an offset
  bool hasPhaseOffset = false;
  bool isSpread = false;  // a carrier whose copies may be in stereo
  ParamId gain = 0;

  // A bit for each operator that is heard through this one.
  std::uint8_t phaseModulators = 0;
  std::uint8_t frequencyModulators = 0;  // these are among the former
  std::uint8_t gainModulators = 0;
};

using OperatorPlans = std::array<OperatorPlan, kOperators>;

OperatorPlans planOperators(const OperatorsSound& sound, const ParameterSet& parameters);

inline bool hasUnison(const ParameterSet& parameters, std::size_t op) {
  return parameters.value(param::op<"unison/voices">(op)) > 1 ||
         parameters.as<UnisonMode>(param::op<"unison/mode">(op)) == UnisonMode::Supersaw;
}

}  // namespace descant
