#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "control/files/folders.h"
#include "control/files/letter_case.h"
#include "control/files/presets/preset_file.h"
#include "control/model/dock_editor.h"
#include "control/model/values.h"
#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

using Node = DocumentNode;

std::string joinedPath(const std::string& path, const Node& node) {
  return path.empty() ? node.name() : path + "/" + node.name();
}

const Node& requiredKey(const Node& table, std::string_view key) {
  if (const Node* found = table.find(key)) return *found;
  throw BadInput("'{}' needs a '{}'", printable(table.key), key);
}

WaveRecipe readRecipe(Document& document, const Node& table) {
  document.checkKeys(table, {"series", "count", "partials", "window"});
  const Node* series = table.find("series");
  const Node* partials = table.find("partials");
  if ((series != nullptr) == (partials != nullptr)) {
    throw BadInput("the wave '{}' needs either 'series' or 'partials'", printable(table.key));
  }
  WaveRecipe recipe;
  for (const Node& node : table.table()) {
    document.entry(node, [&] {
      if (&node == series) {
        recipe.series = static_cast<Series>(toChoice(node.scalar(), seriesNames(), "series"));
      } else if (node.name() == "count") {
        recipe.count = toPartialCount(node.scalar());
      } else if (node.name() == "window") {
        recipe.window = static_cast<Window>(toChoice(node.scalar(), windowNames(), "window"));
      }
    });
  }
  if (!partials) return recipe;
  for (const Node& row : partials->list()) {
    document.entry(row, [&] {
      std::vector<OscValue> values = row.flattened();
      if (values.size() == 2) values.emplace_back(0);
      if (values.size() != 3) {
        throw BadInput("a partial is [number, amplitude] or [number, amplitude, phase]");
      }
      recipe.partials.push_back(toPartial(values[0], values[1], values[2]));
    });
  }
  return recipe;
}

double clamped(Document& document, const Node& node, std::string_view what, Range range) {
  const double number = document.at(node, [&] { return toNumber(node.scalar()); });
  const double within = std::clamp<double>(number, range.min, range.max);
  if (std::abs(number - within) > 1e-6 * std::abs(within)) {
    document.warn(node, fmt::format("{} is from {} to {}, so {} is clamped", what, range.min,
                                    range.max, number));
  }
  return within;
}

class PresetReader {
 public:
  PresetReader(Document& document, const PresetLookup& lookup)
      : document_(document), lookup_(lookup) {}

  Preset read(const Node& table) {
    if (const Node* waves = table.find("wave")) {
      document_.entry(*waves, [&] { preset_.waves = readWavesTable(document_, *waves); });
      for (auto& [name, wave] : preset_.waves) wave.isPrivate = true;
    }
    for (const Node& node : table.table()) document_.entry(node, [&] { readTopLevel(node); });
    openSample(preset_);
    warnOfUnplayedSample(table);
    return std::move(preset_);
  }

 private:
  // A master's slaves may be attached after it.
  struct Chain {
    ModSource master;
    const Node* slaves;
  };

  void warnOfUnplayedSample(const Node& table) {
    const bool hasName = !sampleChoiceOf(preset_).set.empty();
    if (hasName && !given_.contains(param::part<"generator">())) {
      document_.warn(table, "sample/name is not played without generator = \"sample\"");
    } else if (!hasName && preset_.generator() == GeneratorType::Sample) {
      document_.warn(table, "there is no sample/name, so only notes that name a set will sound");
    }
  }

  // One warning for each set that is missing.
  SampleSetPointer setNamed(const Node& node, const std::string& name) {
    const auto [entry, isNew] = sets_.try_emplace(name);
    if (isNew) entry->second = findSampleSet(document_, node, lookup_, name);
    return entry->second;
  }

  void readTopLevel(const Node& node) {
    const std::string name = node.name();
    if (name == "description") {
      preset_.description = toText(node.scalar());
    } else if (name == "dock") {
      for (const Node& child : node.table()) walk(child, "", &PresetReader::readDock);
    } else if (name == "kit") {
      for (const Node& key : node.table()) document_.entry(key, [&] { readKitKey(key); });
    } else if (name != "format" && name != "wave") {
      walk(node, "", &PresetReader::readParameter);
    }
  }

  // Descends until the path is a parameter.
  void walk(const Node& node, const std::string& above,
            void (PresetReader::*visit)(const Node&, const Parameter&)) {
    const std::string path = joinedPath(above, node);
    if (const Parameter* parameter = findParameter(path)) {
      document_.entry(node, [&] { (this->*visit)(node, *parameter); });
    } else if (node.kind == Node::Kind::Table) {
      for (const Node& child : node.children) walk(child, path, visit);
    } else {
      static const auto known = [] {
        std::vector<std::string> all{"description", "dock", "kit", "wave"};
        all.insert(all.end(), parameterAddresses().begin(), parameterAddresses().end());
        return all;
      }();
      const bool isDock = visit == &PresetReader::readDock;
      document_.warnOfUnknown(node, isDock ? withoutSource(path) : path, known);
    }
  }

  // "filter/1/cutof" for "filter/1/cutof/env/2/depth", so that the suggestion is of use.
  static std::string withoutSource(const std::string& path) {
    for (std::size_t slash = path.find('/'); slash != std::string::npos;
         slash = path.find('/', slash + 1)) {
      const std::string rest = path.substr(slash + 1);
      if (rest == "mode" || findModSource(rest) || findModSource(rest.substr(0, rest.rfind('/')))) {
        return path.substr(0, slash);
      }
    }
    return path;
  }

  void readParameter(const Node& node, const Parameter& parameter) {
    if (parameter.id >= kSoundParams) {
      return document_.warn(node, parameter.address + " is not part of a preset");
    }
    if (!given_.insert(parameter.id).second) throw BadInput("{} is given twice", parameter.address);
    if (parameter.isNumber()) {
      preset_.values[parameter.id] = readNumber(document_, node, parameter);
      return;
    }
    std::vector<OscValue> list = toParameterList(parameter, node.flattened());
    if (parameter.kind == ValueKind::SampleSet) {
      preset_.sampleSet = setNamed(node, std::get<std::string>(list.front()));
      preset_.lists[parameter.id] = std::move(list);
      return;
    }
    NamedWaves waves;
    for (OscValue& value : list) {
      auto* name = std::get_if<std::string>(&value);
      if (!name || *name == "sine" || !parameter.namesWaves()) continue;
      const NamedWave wave = findWave(parameter, *name);
      waves.emplace(waveKey(parameter, *name), wave);
    }
    preset_.waves.merge(waves);
    preset_.lists[parameter.id] = std::move(list);
  }

  // Gives `name` the spelling of a defined wave that it matches only in another letter case. That
  // is the last resort, so that a name which leads to a file goes on doing so.
  NamedWave findWave(const Parameter& parameter, std::string& name) const {
    const std::string key = waveKey(parameter, name);
    const std::array<const NamedWaves*, 2> tables{&preset_.waves, &lookup_.definedWaves};
    for (const NamedWaves* waves : tables) {
      if (const auto exact = waves->find(key); exact != waves->end()) return exact->second;
    }
    // Format 1 knew no frames. The new name keeps that meaning in whatever is saved next.
    if (document_.format() == 1 && lookup_.isUnmarkedTable && lookup_.isUnmarkedTable(key)) {
      NamedWave wave = lookup_.wave(name + "@0");
      name += "@0";
      return wave;
    }
    try {
      return lookup_.wave(key);
    } catch (const BadInput&) {
      for (const NamedWaves* waves : tables) {
        const auto found = findInAnyCase(*waves, key);
        if (found == waves->end()) continue;
        name = found->first;
        return found->second;
      }
      throw;
    }
  }

  void readDock(const Node& table, const Parameter& parameter) {
    DockEditor editor(preset_.docks, parameter);
    std::vector<Chain> chains;
    for (const Node& node : table.table()) {
      document_.entry(node, [&] {
        if (node.name() != "mode") return readDockItem(node, "", editor, chains);
        editor.setSums(toChoice(node.scalar(), dockModeNames(), "a dock's mode") == 1);
      });
    }
    for (const Chain& chain : chains) {
      document_.entry(*chain.slaves, [&] { readChain(chain, editor); });
    }
  }

  void readChain(const Chain& chain, DockEditor& editor) {
    for (const OscValue& slave : chain.slaves->flattened()) {
      document_.entry(*chain.slaves, [&] {
        std::string name = toText(slave);
        std::replace(name.begin(), name.end(), '.', '/');
        editor.chain(chain.master, toModSource(name));
      });
    }
  }

  void readDockItem(const Node& node, const std::string& above, DockEditor& editor,
                    std::vector<Chain>& chains) {
    const std::string path = joinedPath(above, node);
    const auto found = findModSource(path);
    const bool isTable = node.kind == Node::Kind::Table;
    if (!found && isTable && !node.find("depth")) {
      for (const Node& child : node.children) {
        document_.entry(child, [&] { readDockItem(child, path, editor, chains); });
      }
    } else if (!found) {
      document_.warnOfUnknown(node, path, modSourceNames());
    } else if (!isTable) {
      editor.attach(*found, clamped(document_, node, "a depth", {-1, 1}), false);
    } else {
      document_.checkKeys(node, {"depth", "mode", "slaves"});
      bool scales = false;
      if (const Node* mode = node.find("mode")) {
        document_.entry(
            *mode, [&] { scales = toChoice(mode->scalar(), dockItemModeNames(), "mode") == 1; });
      }
      editor.attach(*found, clamped(document_, requiredKey(node, "depth"), "a depth", {-1, 1}),
                    scales);
      if (const Node* slaves = node.find("slaves")) chains.push_back({*found, slaves});
    }
  }

  KitEntry readKitMember(const Node& node) {
    const bool isTable = node.kind == Node::Kind::Table;
    if (isTable && !node.find("preset")) {
      throw BadInput("'{}' needs a 'preset' or a 'sample'", printable(node.key));
    }
    if (const Node* index = isTable ? node.find("index") : nullptr) {
      document_.warn(*index, "'index' has no effect without 'sample'");
    }
    const std::string name = toText((isTable ? requiredKey(node, "preset") : node).scalar());
    auto known = members_.find(name);
    if (known == members_.end()) known = members_.emplace(name, lookup_.kitMember(name)).first;
    KitEntry entry = known->second;
    entry.preset = name;
    if (entry.sample) setNamed(node, entry.sample->set);
    return entry;
  }

  KitEntry readKitSample(const Node& table) {
    if (table.find("preset")) {
      throw BadInput("'{}' can have a 'preset' or a 'sample', not both", printable(table.key));
    }
    SampleChoice choice{toText(requiredKey(table, "sample").scalar())};
    checkName(choice.set);
    if (const Node* index = table.find("index")) {
      document_.entry(*index, [&] {
        choice.index =
            static_cast<int>(readNumber(document_, *index, parameters()[param::sample<"index">()]));
      });
    }
    const SampleSetPointer set = setNamed(table, choice.set);
    auto& patch = oneShots_[choice];
    if (!patch) patch = oneShotPatch(set ? set->open(choice.index) : nullptr);
    return {.key = {patch}, .sample = choice};
  }

  void readKitKey(const Node& node) {
    if (!lookup_.kitMember) throw BadInput("a key of a kit cannot itself play a kit");
    const int key = toWhole(toNote(node.key), 0, kKeys - 1, "a kit's key");
    const bool isTable = node.kind == Node::Kind::Table;
    KitEntry entry = isTable && node.find("sample") ? readKitSample(node) : readKitMember(node);
    if (isTable) {
      document_.checkKeys(node, {"preset", "sample", "index", "pitch", "level", "pan", "choke"});
      const auto readInto = [&](float& field, const char* name, Range range) {
        const Node* given = node.find(name);
        if (given)
          document_.entry(*given, [&] { field = clamped(document_, *given, name, range); });
      };
      readInto(entry.key.pitch, "pitch", {-60, 67});
      readInto(entry.key.level, "level", {0, 4});
      readInto(entry.key.pan, "pan", {-1, 1});
      if (const Node* choke = node.find("choke")) {
        document_.entry(*choke,
                        [&] { entry.key.chokeGroup = toWhole(choke->scalar(), 0, 255, "choke"); });
      }
    }
    if (!preset_.kit.emplace(key, entry).second) throw BadInput("key {} is given twice", key);
  }

  Document& document_;
  const PresetLookup& lookup_;
  Preset preset_;
  std::set<ParamId> given_;
  std::map<std::string, KitEntry> members_;
  std::map<SampleChoice, std::shared_ptr<const Patch>> oneShots_;
  SampleSets sets_;
};

}  // namespace

float readNumber(Document& document, const DocumentNode& node, const Parameter& parameter) {
  const float value = toParameterValue(parameter, node.scalar());
  if (asNumber(node.value)) clamped(document, node, parameter.address, parameter.range);
  return value;
}

SampleSetPointer findSampleSet(Document& document, const DocumentNode& node,
                               const PresetLookup& lookup, const std::string& name) {
  try {
    return lookup.sampleSet && !name.empty() ? lookup.sampleSet(name) : nullptr;
  } catch (const BadInput& error) {
    document.warn(node, fmt::format("silent until its files are there: {}", error.what()));
    return nullptr;
  }
}

NamedWaves readWavesTable(Document& document, const DocumentNode& table) {
  if (table.table().size() > kMaxDefinedWaves) {
    document.entry(
        table, [] { throw BadInput("there can be at most {} defined waves", kMaxDefinedWaves); });
  }
  NamedWaves waves;
  for (const DocumentNode& node : table.table()) {
    if (waves.size() == kMaxDefinedWaves) break;
    document.entry(node, [&] {
      checkDefinedWaveName(node.key);
      waves[node.key] = defineWave(readRecipe(document, node));
    });
  }
  return waves;
}

Preset readPresetTable(Document& document, const DocumentNode& table, const PresetLookup& lookup) {
  return document.at(table, [&] { return PresetReader(document, lookup).read(table); });
}

Preset readPresetFile(Document& document, const PresetLookup& lookup) {
  return readPresetTable(document, document.root(), lookup);
}

}  // namespace descant
