// One part's whole sound, with the names that the engine's Sound has lost.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "control/model/defined_wave.h"
#include "engine/patch/sound.h"
#include "protocol/parameters/parameters.h"

namespace descant {

struct KitEntry {
  std::string preset;
  KitKey key;
};

using NamedWaves = std::map<std::string, NamedWave, std::less<>>;

struct Preset {
  std::string description;
  std::array<float, kSoundParams> values = initialSoundValues();

  // Parameters that are no number, as checked OSC arguments. Those at their default may be absent.
  std::map<ParamId, std::vector<OscValue>> lists;

  // Every wave that `lists` names but the sine, and the preset's private waves.
  NamedWaves waves;

  std::vector<Dock> docks;
  std::map<int, KitEntry> kit;  // by key

  std::vector<OscValue> list(const Parameter& parameter) const;
  bool usesWave(std::string_view name) const;
  Sound toSound() const;
};

// The name under which Preset::waves holds what a parameter calls `name`: an LFO's saw is exact.
std::string waveKey(const Parameter& parameter, const std::string& name);

// The keys of the waves that a value of the parameter needs.
std::vector<std::string> waveKeys(const Parameter& parameter, const std::vector<OscValue>& list);

}  // namespace descant
