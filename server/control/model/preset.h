// One part's whole sound, with the names that the engine's Sound has lost.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "control/model/defined_wave.h"
#include "engine/patch/sound.h"
#include "protocol/parameters/parameters.h"

namespace descant {

class SampleSet;

// A file, by the name of its set.
struct SampleChoice {
  std::string set;
  int index = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the comparison for a pointer
  auto operator<=>(const SampleChoice&) const = default;
};

struct KitEntry {
  std::string preset;  // empty if the entry names its sample itself
  KitKey key;
  std::optional<SampleChoice> sample;  // that its patch plays
};

using NamedWaves = std::map<std::string, NamedWave, std::less<>>;

struct Preset {
  std::string description;
  std::array<float, kSoundParams> values = initialSoundValues();

  // Parameters that are no number, as checked OSC arguments. Those at their default may be absent.
  std::map<ParamId, std::vector<OscValue>> lists;

  // Every wave that `lists` names but the sine, and the preset's private waves.
  NamedWaves waves;

  // What sample/name has led to, or null; and its file, while the generator plays one.
  std::shared_ptr<const SampleSet> sampleSet;
  SamplePointer sample;

  std::vector<Dock> docks;
  std::map<int, KitEntry> kit;  // by key
  // A DX7's voice has no settings for the wheel and its kin, so a part that loads it keeps its own.
  bool lacksDx7Controllers = false;

  // That of the sound as it was loaded or saved; see PartModel::isEdited().
  std::optional<std::size_t> savedFingerprint;

  std::vector<OscValue> list(const Parameter& parameter) const;
  bool usesWave(std::string_view name) const;
  // All that can be edited and is no number.
  void takeStructure(const Preset& other) {
    lists = other.lists;
    waves = other.waves;
    sampleSet = other.sampleSet;
    docks = other.docks;
  }
  GeneratorType generator() const {
    return static_cast<GeneratorType>(values[param::part<"generator">()]);
  }
  Sound toSound() const;
};

// The name under which Preset::waves holds what a parameter calls `name`: an LFO's saw is exact.
std::string waveKey(const Parameter& parameter, const std::string& name);

// The keys of the waves that a value of the parameter needs.
std::vector<std::string> waveKeys(const Parameter& parameter, const std::vector<OscValue>& list);

}  // namespace descant
