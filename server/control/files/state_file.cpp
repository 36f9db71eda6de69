#include "control/files/state_file.h"

#include <fmt/format.h>

#include <cmath>

#include "control/model/values.h"
#include "protocol/arguments.h"

namespace descant {
namespace {

std::span<const Parameter> setupParameters() {
  return parameters().subspan(kSoundParams, kPartParams - kSoundParams);
}

std::span<const Parameter> serverParameters() { return parameters().subspan(kPartParams); }

std::string writeNumbers(const Model& model, std::size_t part, std::span<const Parameter> which) {
  std::string text;
  for (const Parameter& parameter : which) {
    text += fmt::format("{} = {}\n", tomlKey(parameter.address),
                        writeNumber(parameter, model.number(part, parameter.id)));
  }
  return text;
}

void readNumbers(Document& document, const DocumentNode& table, Model& model, std::size_t part,
                 std::span<const Parameter> which, std::vector<std::string> otherKeys) {
  for (const Parameter& parameter : which) {
    otherKeys.push_back(parameter.address);
    const DocumentNode* node = table.find(parameter.address);
    if (!node) continue;
    document.at(*node, [&] {
      model.setNumber(part, parameter.id, toParameterValue(parameter, node->scalar()));
    });
  }
  document.checkKeys(table, otherKeys);
}

// The pitches themselves are kept, so that a tuning outlives its files.
std::string writeTuning(const PartTuning& tuning, const std::string& prefix) {
  std::vector<std::string> files;
  files.reserve(tuning.files.size());
  for (const std::string& file : tuning.files) files.push_back(tomlString(file));
  std::string text =
      fmt::format("\n[{}tuning]\nfiles = [{}]\nnotes = [\n", prefix, fmt::join(files, ", "));
  for (std::size_t key = 0; key < kKeys; key += 4) {
    const auto row = std::span(tuning.pitches.notes).subspan(key, 4);
    text += fmt::format("  {},\n", fmt::join(row, ", "));
  }
  return text + "]\n";
}

PartTuning readTuning(const DocumentNode& table) {
  const DocumentNode* files = table.find("files");
  const DocumentNode* notes = table.find("notes");
  if (!files || !notes || notes->list().size() != kKeys) {
    throw BadInput("a tuning has 'files' and {} 'notes'", kKeys);
  }
  PartTuning tuning;
  for (const OscValue& file : files->flattened()) tuning.files.push_back(toText(file));
  for (std::size_t key = 0; key < kKeys; ++key) {
    const OscValue& value = notes->list()[key].scalar();
    const auto* real = std::get_if<double>(&value);
    tuning.pitches.notes[key] = real && std::isnan(*real) ? *real : toNumber(value);
  }
  return tuning;
}

std::pair<std::uint8_t, ParamId> readMapping(const DocumentNode& row) {
  const std::vector<OscValue> pair = row.flattened();
  if (pair.size() != 2 || !toParameter(pair[1]).isNumber()) {
    throw BadInput("a mapping is [controller, parameter]");
  }
  return {toWhole(pair[0], 0, 119, "a controller"), toParameter(pair[1]).id};
}

void readPartState(Document& document, const DocumentNode& table, const PresetSources& sources,
                   SavedState& state) {
  const std::size_t index = toWhole(table.key, 1, kParts, "a part") - 1;
  PartModel& part = state.model->parts[index];
  readNumbers(document, table, *state.model, index, setupParameters(),
              {"preset", "controllers", "tuning", "sound"});
  if (const DocumentNode* name = table.find("preset")) part.presetName = toText(name->scalar());
  if (const DocumentNode* tuning = table.find("tuning")) {
    part.tuning = document.at(*tuning, [&] { return readTuning(*tuning); });
  }
  if (const DocumentNode* controllers = table.find("controllers")) {
    for (const DocumentNode& row : controllers->list()) {
      part.controllers.insert(document.at(row, [&] { return readMapping(row); }));
    }
  }
  try {
    const DocumentNode* sound = table.find("sound");
    if (sound) part.sound = readPresetTable(document, *sound, sources);
  } catch (const BadInput& error) {
    part.presetName = "init";
    state.lostSounds.push_back(fmt::format("part {}: {}", index + 1, error.what()));
  }
}

}  // namespace

SavedState readStateFile(Document& document, const PresetSources& sources) {
  SavedState state;
  Model& model = *state.model;
  const DocumentNode& root = document.root();
  readNumbers(document, root, model, 0, serverParameters(), {"format", "wave", "part"});
  if (const DocumentNode* waves = root.find("wave")) {
    model.definedWaves = document.at(*waves, [&] { return readWavesTable(document, *waves); });
  }
  PresetSources withDefined = sources;
  withDefined.wave = [&](const std::string& name) {
    const auto defined = model.definedWaves.find(name);
    return defined == model.definedWaves.end() ? sources.wave(name) : defined->second;
  };
  if (const DocumentNode* parts = root.find("part")) {
    document.at(*parts, [&] {
      for (const DocumentNode& part : parts->table()) {
        document.at(part, [&] { readPartState(document, part, withDefined, state); });
      }
    });
  }
  return state;
}

std::string writeStateFile(const Model& model) {
  std::string text = "format = 1\n" + writeNumbers(model, 0, serverParameters());
  for (const auto& [name, wave] : model.definedWaves)
    text += writeWaveTable(name, *wave.recipe, "");
  for (std::size_t index = 0; index < kParts; ++index) {
    const PartModel& part = model.parts[index];
    const std::string prefix = fmt::format("part.{}.", index + 1);
    text += fmt::format("\n[part.{}]\npreset = {}\n", index + 1, tomlString(part.presetName));
    text += writeNumbers(model, index, setupParameters());
    if (!part.controllers.empty()) {
      text += "controllers = [\n";
      for (const auto& [controller, id] : part.controllers) {
        text += fmt::format("  [{}, \"{}\"],\n", controller, parameters()[id].address);
      }
      text += "]\n";
    }
    if (part.tuning) text += writeTuning(*part.tuning, prefix);
    const std::string sound = writePresetTable(part.sound, prefix + "sound.", false);
    if (!sound.empty()) text += fmt::format("\n[{}sound]\n{}", prefix, sound);
  }
  return text;
}

}  // namespace descant
