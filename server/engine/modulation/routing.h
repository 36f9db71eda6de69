// Docks and sources, compiled to flat lists in the order of their evaluation.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <vector>

#include "engine/patch/sound.h"

namespace descant {

// One source in a dock. Its move is its depth times (the source's value - origin).
struct CompiledItem : DockItem {
  enum class Role : std::uint8_t {
    Shifts,      // by the move times the dock's reach
    Scales,      // shifts by the move times the base value
    Multiplies,  // the result by 1 + the move
    Masters,     // only changes the depth of other items
  };

  Role role = Role::Shifts;
  bool isPerVoice = false;
  float origin = 0;
};

// Every item comes after its masters.
struct CompiledDock {
  ParamId target = 0;
  std::uint8_t size = 0;
  float reach = 0;  // how far a move of 1 shifts the target, in internal units
  float share = 1;  // that each shift has in the result
  std::array<CompiledItem, kDockItems> items{};
};

struct RoutingStep {
  enum class Kind : std::uint8_t { Dock, Envelope, Lfo, Macro } kind;
  std::uint16_t index;  // into Routing::docks, or the unit's number
};

// Most docks read only the key, the velocity or a knob, and need no work while those stand still.
struct StepList {
  const std::vector<RoutingStep>& when(bool isUnsettled) const {
    return isUnsettled ? all : moving;
  }

  std::vector<RoutingStep> all;
  std::vector<RoutingStep> moving;  // those that an envelope, an LFO or a cycle keeps changing
};

struct Routing {
  std::vector<CompiledDock> docks;

  // Only what something reads has a step. Each follows what it reads, except where docks modulate
  // each other in a cycle.
  StepList sharedSteps;  // once, before the voices: macros and free LFOs
  StepList voiceSteps;   // for each voice
  StepList partSteps;    // once, after them: the docks of gain, pan and effects

  std::bitset<kSoundParams> moving;  // the targets of moving docks
  std::bitset<source::kCount> read;
  std::bitset<source::kCount> perVoice;
  std::vector<ModSource> fromNewestVoice;  // per-voice sources that shared or part steps read
  std::vector<ModSource> controllers;      // those of `read` that are MIDI controllers
};

Routing compileRouting(const Sound& sound);

}  // namespace descant
