#include "control/files/state/state_file.h"

#include <fmt/format.h>

#include <cmath>

#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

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
    document.entry(*node, [&] {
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

PartTuning readTuning(Document& document, const DocumentNode& table) {
  const DocumentNode* notes = table.find("notes");
  if (!notes || notes->list().size() != kKeys) throw BadInput("a tuning has {} 'notes'", kKeys);
  PartTuning tuning;
  document.entry(table, [&] {
    const DocumentNode* files = table.find("files");
    if (!files) throw BadInput("the names of the tuning's 'files' are missing");
    for (const OscValue& file : files->flattened()) {
      document.entry(*files, [&] { tuning.files.push_back(toText(file)); });
    }
  });
  for (std::size_t key = 0; key < kKeys; ++key) {
    const DocumentNode& note = notes->list()[key];
    tuning.pitches.notes[key] = static_cast<double>(key);
    document.entry(note, [&] {
      const auto* real = std::get_if<double>(&note.scalar());
      tuning.pitches.notes[key] = real && std::isnan(*real) ? *real : toNumber(note.value);
    });
  }
  return tuning;
}

std::pair<std::uint8_t, ParamId> readMapping(const DocumentNode& row) {
  const std::vector<OscValue> pair = row.flattened();
  if (pair.size() != 2) throw BadInput("a mapping is [controller, parameter]");
  const OscValue name = lowercase(toText(pair[1]));
  const Parameter& parameter = toParameter(name);
  if (!parameter.isNumber()) {
    throw BadInput("{} is not a number, so no controller can set it", parameter.address);
  }
  return {toWhole(pair[0], 0, 119, "a controller"), parameter.id};
}

template <class Read>
void readIfThere(Document& document, const DocumentNode& table, std::string_view key, Read read) {
  if (const DocumentNode* node = table.find(key)) document.entry(*node, [&] { read(*node); });
}

void readPartState(Document& document, const DocumentNode& table, const PresetLookup& lookup,
                   Model& model) {
  const std::size_t index = toWhole(table.key, 1, kParts, "a part") - 1;
  PartModel& part = model.parts[index];
  readNumbers(document, table, model, index, setupParameters(),
              {"preset", "controllers", "tuning", "sound"});
  readIfThere(document, table, "preset",
              [&](const DocumentNode& name) { part.presetName = toText(name.scalar()); });
  readIfThere(document, table, "tuning",
              [&](const DocumentNode& tuning) { part.tuning = readTuning(document, tuning); });
  readIfThere(document, table, "controllers", [&](const DocumentNode& controllers) {
    for (const DocumentNode& row : controllers.list()) {
      document.entry(row, [&] { part.controllers.insert(readMapping(row)); });
    }
  });
  readIfThere(document, table, "sound", [&](const DocumentNode& sound) {
    part.sound = readPresetTable(document, sound, lookup);
  });
}

}  // namespace

SavedState readStateFile(Document& document, const PresetLookup& lookup) {
  SavedState state;
  Model& model = *state.model;
  const DocumentNode& root = document.root();
  readNumbers(document, root, model, 0, serverParameters(), {"format", "wave", "part"});
  readIfThere(document, root, "wave", [&](const DocumentNode& waves) {
    model.definedWaves = readWavesTable(document, waves);
  });
  PresetLookup withDefined = lookup;
  withDefined.definedWaves = model.definedWaves;
  readIfThere(document, root, "part", [&](const DocumentNode& parts) {
    for (const DocumentNode& part : parts.table()) {
      document.entry(part, [&] { readPartState(document, part, withDefined, model); });
    }
  });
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
