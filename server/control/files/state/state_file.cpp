#include "control/files/state/state_file.h"

#include <fmt/format.h>

#include <cmath>

#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

std::span<const Parameter> partSettings() {
  return parameters().subspan(kSoundParams, kPartParams - kSoundParams);
}

std::span<const Parameter> serverParameters() { return parameters().subspan(kPartParams); }

// Leaves out defaults, but not those of the tempo and the master, which a set-up would then keep.
std::string writeSetting(const Parameter& parameter, float value, std::size_t part) {
  static const Model kDefaults;
  if (value == kDefaults.number(part, parameter.id) && !param::kServer.contains(parameter.id))
    return {};
  return fmt::format("{} = {}\n", tomlKey(parameter.address), writeNumber(parameter, value));
}

// The numbers of one part or of the server, whether their keys are quoted addresses or nested.
class NumberReader {
 public:
  NumberReader(Document& document, Model& model, std::size_t part, std::span<const Parameter> which)
      : document_(document), model_(model), part_(part), which_(which) {}

  // Returns those that were given.
  std::set<ParamId> read(const DocumentNode& table, std::vector<std::string> otherKeys) {
    known_ = otherKeys;
    for (const Parameter& parameter : which_) known_.push_back(parameter.address);
    for (const DocumentNode& node : table.table()) {
      if (std::ranges::count(otherKeys, node.name()) == 0) walk(node, node.name());
    }
    return given_;
  }

 private:
  void walk(const DocumentNode& node, const std::string& path) {
    const auto parameter = std::ranges::find(which_, path, &Parameter::address);
    if (parameter != which_.end()) {
      document_.entry(node, [&] {
        if (!given_.insert(parameter->id).second) throw BadInput("{} is given twice", path);
        model_.setNumber(part_, parameter->id, readNumber(document_, node, *parameter));
      });
    } else if (node.kind == DocumentNode::Kind::Table) {
      for (const DocumentNode& child : node.children) walk(child, path + "/" + child.name());
    } else {
      document_.warnOfUnknown(node, path, known_);
    }
  }

  Document& document_;
  Model& model_;
  std::size_t part_;
  std::span<const Parameter> which_;
  std::vector<std::string> known_;
  std::set<ParamId> given_;
};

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

std::pair<Mapping, KnobMode> readMapping(const DocumentNode& row) {
  const std::vector<OscValue> values = row.flattened();
  if (values.size() != 2 && values.size() != 3) {
    throw BadInput("a mapping is [controller, parameter], and maybe a mode");
  }
  const ParamId id = toMappable(lowercase(toText(values[1]))).id;
  const std::uint8_t controller = toController(values[0]);
  return {{controller, id},
          values.size() == 3 ? toKnobMode(values[2], controller) : KnobMode::Absolute};
}

std::string writeMapping(const Mapping& mapping, KnobMode mode) {
  const std::string& name = knobModeNames()[static_cast<std::size_t>(mode)];
  return fmt::format("  [{}, \"{}\"{}],\n", mapping.first, parameters()[mapping.second].address,
                     mode == KnobMode::Absolute ? "" : ", " + tomlString(name));
}

template <class Read>
void readIfThere(Document& document, const DocumentNode& table, std::string_view key, Read read) {
  if (const DocumentNode* node = table.find(key)) document.entry(*node, [&] { read(*node); });
}

void readPartState(Document& document, const DocumentNode& table, const PresetLookup& lookup,
                   Model& model) {
  const std::size_t index = toWhole(table.key, 1, kParts, "a part") - 1;
  PartModel& part = model.parts[index];
  NumberReader(document, model, index, partSettings())
      .read(table, {"preset", "edited", "controllers", "tuning", "sound"});
  readIfThere(document, table, "preset", [&](const DocumentNode& name) {
    const std::string text = toText(name.scalar());
    // Format 1 left out the table of a sound that was all defaults.
    if (document.format() > 1 && !table.find("sound")) {
      part.sound = lookup.preset(text);
      for (const std::string& set : missingSampleSetsOf(part.sound)) {
        findSampleSet(document, name, lookup, set);
      }
    }
    part.presetName = text;
  });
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
  part.sound.savedFingerprint = part.fingerprint();
  readIfThere(document, table, "edited", [&](const DocumentNode& edited) {
    if (toNumber(edited.scalar()) != 0) part.sound.savedFingerprint = 0;
  });
}

std::string writePartState(const Model& model, std::size_t index) {
  const PartModel& part = model.parts[index];
  const std::string prefix = fmt::format("part.{}.", index + 1);
  std::string text =
      fmt::format("\n[part.{}]\npreset = {}\n", index + 1, tomlString(part.presetName));
  if (part.isEdited()) text += "edited = true\n";
  const int channel = model.channelOf(index);
  const bool isInSong = channel >= 0 && model.midi.songChannels()[channel];
  for (const Parameter& parameter : partSettings()) {
    const auto before = part.replacedByMidi.find(parameter.id);
    const bool isSongs = isInSong && before != part.replacedByMidi.end();
    text += writeSetting(parameter, isSongs ? before->second : model.number(index, parameter.id),
                         index);
  }
  if (!part.controllers.empty()) {
    text += "controllers = [\n";
    for (const auto& [mapping, mode] : part.controllers) text += writeMapping(mapping, mode);
    text += "]\n";
  }
  if (part.tuning) text += writeTuning(*part.tuning, prefix);
  const std::string sound = writePresetTable(part.soundToSave(), prefix + "sound.", false);
  return text + fmt::format("\n[{}sound]\n{}", prefix, sound);
}

std::string writeModel(const Model& model, bool isSetup) {
  std::string text = "format = 2\n";
  if (!isSetup && !model.setupName.empty()) {
    text += fmt::format("setup = {}\n", tomlString(model.setupName));
  }
  for (const Parameter& parameter : serverParameters()) {
    text += writeSetting(parameter, model.number(0, parameter.id), 0);
  }
  for (const auto& [name, wave] : model.definedWaves)
    text += writeWaveTable(name, *wave.recipe, "");
  for (std::size_t index = 0; index < kParts; ++index) text += writePartState(model, index);
  return text;
}

}  // namespace

SavedState readStateFile(Document& document, const PresetLookup& lookup) {
  SavedState state;
  Model& model = *state.model;
  const DocumentNode& root = document.root();
  state.givenServerValues = NumberReader(document, model, 0, serverParameters())
                                .read(root, {"format", "setup", "wave", "part"});
  readIfThere(document, root, "setup",
              [&](const DocumentNode& name) { model.setupName = toText(name.scalar()); });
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

std::string writeStateFile(const Model& model) { return writeModel(model, false); }

std::string writeSetupFile(const Model& model) { return writeModel(model, true); }

}  // namespace descant
