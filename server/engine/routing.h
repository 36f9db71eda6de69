// Docks and sources, compiled to flat lists in the order of their evaluation.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <vector>

#include "engine/sound.h"

namespace descant {

// Every item comes after its masters.
struct CompiledDock {
  ParamId target = 0;
  bool sums = false;
  bool isLogarithmic = false;
  std::uint8_t size = 0;
  std::uint8_t masters = 0;  // bit n: item n makes no proposal
  float min = 0;             // this and the next two as the engine holds them: see inOctaves()
  float max = 0;
  float reach = 0;  // how far a source of 1 at depth 1 moves it
  std::array<DockItem, kDockItems> items{};

  bool operator==(const CompiledDock&) const = default;
};

struct RoutingStep {
  enum class Kind : std::uint8_t { Dock, Envelope, Lfo, Macro } kind;
  std::uint16_t index;  // into Routing::docks, or the unit's number
};

struct Routing {
  std::vector<CompiledDock> docks;
  std::array<std::int16_t, kSoundParams> dockOf{};  // -1 where there is none

  // Only units that something reads have a step. Each follows what it reads, but in a ring.
  std::vector<RoutingStep> voiceSteps;   // for each voice
  std::vector<RoutingStep> sharedSteps;  // once, before the voices: macros and free LFOs
  std::vector<RoutingStep> partSteps;    // once, after them: the docks of gain, pan and effects

  std::bitset<source::kCount> read;     // by any step
  std::vector<DockSource> sharedReads;  // by a shared or part step
  std::vector<DockSource> controllers;  // those of `read` that are MIDI controllers
};

Routing compileRouting(const Sound& sound);

}  // namespace descant
