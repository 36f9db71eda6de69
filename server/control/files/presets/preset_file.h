// A preset as TOML. docs/presets.md describes the format.
#pragma once

#include <functional>
#include <string>

#include "control/files/document.h"
#include "control/model/preset_samples.h"

namespace descant {

inline constexpr std::size_t kMaxPresetBytes = std::size_t{1} << 20;
inline constexpr Document::Format kPresetFormat = Document::Format::UpTo2;

// Where the things that a preset only names come from. The functions throw BadInput.
struct PresetLookup {
  std::function<NamedWave(const std::string&)> wave;
  // The patch of a preset, and any sample that it plays. Null where a kit is not allowed.
  std::function<KitEntry(const std::string&)> kitMember;
  // Those that a saved state defines for all its parts. They hide files.
  NamedWaves definedWaves;
  // For a part of a set-up that names its preset instead of holding the sound.
  std::function<Preset(const std::string&)> preset;
  // If it throws, that is only a warning, and the name is kept. Null leaves the names alone.
  std::function<SampleSetPointer(const std::string&)> sampleSet;
  // As WaveLibrary::isUnmarkedTable. Null is never.
  std::function<bool(const std::string&)> isUnmarkedTable;
};

Preset readPresetFile(Document& document, const PresetLookup& lookup);
std::string writePresetFile(const Preset& preset);

// The pieces, which the saved state uses too. A `prefix` is empty or ends with a dot.

Preset readPresetTable(Document& document, const DocumentNode& table, const PresetLookup& lookup);
// Warns if it has to be clamped.
float readNumber(Document& document, const DocumentNode& node, const Parameter& parameter);
// Warns if there is none.
SampleSetPointer findSampleSet(Document& document, const DocumentNode& node,
                               const PresetLookup& lookup, const std::string& name);
NamedWaves readWavesTable(Document& document, const DocumentNode& table);

// Leaves out the defined waves that are not private, unless `takesSharedWaves`.
std::string writePresetTable(const Preset& preset, const std::string& prefix,
                             bool takesSharedWaves);
std::string writeWaveTable(const std::string& name, const WaveRecipe& recipe,
                           const std::string& prefix);
std::string writeNumber(const Parameter& parameter, float value);

}  // namespace descant
