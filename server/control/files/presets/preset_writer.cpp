#include <fmt/format.h>

#include <algorithm>

#include "control/files/presets/preset_file.h"
#include "control/model/dock_editor.h"

namespace descant {
namespace {

// -0 would be written as the integer -0, and so be read as 0.
template <class Real>
Real unsignedZero(Real value) {
  return value == 0 ? 0 : value;
}

std::string dotted(std::string address) {
  std::replace(address.begin(), address.end(), '/', '.');
  return address;
}

// "op/a/unison/mix" is the key "unison.mix" of the table "op.a".
std::pair<std::string, std::string> tableAndKey(const Parameter& parameter) {
  const std::string path = dotted(parameter.alias.empty() ? parameter.address : parameter.alias);
  const std::size_t first = path.find('.');
  if (first == std::string::npos) return {"", path};
  const std::size_t second =
      path.find('.', param::kDx7Operator.contains(parameter.id) ? sizeof "dx7.op" : first + 1);
  const std::size_t cut =
      second == std::string::npos || param::kDx7.contains(parameter.id) ? first : second;
  return {path.substr(0, cut), path.substr(cut + 1)};
}

std::string writeList(const Parameter& parameter, const std::vector<OscValue>& list) {
  const auto nameAt = [&](std::size_t at) { return tomlString(std::get<std::string>(list[at])); };
  if (parameter.isOneText()) return nameAt(0);
  std::vector<std::string> items;
  for (std::size_t at = 0; at < list.size(); ++at) {
    const auto* number = std::get_if<float>(&list[at]);
    if (parameter.kind == ValueKind::Labels) items.push_back(nameAt(at));
    if (!number) continue;
    items.push_back(parameter.kind == ValueKind::Sequence
                        ? fmt::format("[{}, {}]", nameAt(at - 1), unsignedZero(*number))
                        : fmt::format("{}", unsignedZero(*number)));
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string writeParameters(const Preset& preset, const std::string& prefix) {
  static const Preset kDefaults;
  std::vector<std::pair<std::string, std::string>> tables{{"", ""}};  // in the order of first use
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    const ParamId id = parameter.id;
    std::string value;
    // A set without a generator would be taken for a slip.
    const bool isNeeded = id == param::part<"generator">() && !sampleChoiceOf(preset).set.empty();
    if (parameter.isNumber() && (isNeeded || preset.values[id] != kDefaults.values[id])) {
      value = writeNumber(parameter, preset.values[id]);
    } else if (!parameter.isNumber() && preset.list(parameter) != kDefaults.list(parameter)) {
      value = writeList(parameter, preset.list(parameter));
    } else {
      continue;
    }
    const auto place = tableAndKey(parameter);
    auto table = std::find_if(tables.begin(), tables.end(),
                              [&](const auto& entry) { return entry.first == place.first; });
    if (table == tables.end()) table = tables.insert(table, {place.first, ""});
    table->second += fmt::format("{} = {}\n", place.second, value);
  }
  std::string text;
  for (const auto& [name, lines] : tables) {
    text += name.empty() ? lines : fmt::format("\n[{}{}]\n{}", prefix, name, lines);
  }
  return text;
}

// Items keep their order, as the reader goes by the file's. It meets a family of sources such as
// "env" only once, so a dock that returns to one has quoted keys.
bool returnsToAFamily(const Dock& dock) {
  std::vector<std::string> families;
  for (const DockItem& item : dock.items) {
    const std::string& name = modSourceNames()[item.source];
    const std::string family = name.substr(0, name.find('/'));
    if (!families.empty() && families.back() == family) continue;
    if (std::find(families.begin(), families.end(), family) != families.end()) return true;
    families.push_back(family);
  }
  return false;
}

std::string writeDock(const Dock& dock, const std::string& prefix) {
  const Parameter& target = parameters()[dock.target];
  std::string text = fmt::format("\n[{}dock.{}]\n", prefix,
                                 dotted(target.alias.empty() ? target.address : target.alias));
  if (dock.sums) text += "mode = \"sum\"\n";
  const bool quotesKeys = returnsToAFamily(dock);
  for (std::size_t index = 0; index < dock.items.size(); ++index) {
    const DockItem& item = dock.items[index];
    std::vector<std::string> slaves;
    for (const ModSource slave : slavesOf(dock, index)) {
      slaves.push_back(tomlString(modSourceNames()[slave]));
    }
    std::string more = item.scales ? ", mode = \"scale\"" : "";
    if (!slaves.empty()) more += fmt::format(", slaves = [{}]", fmt::join(slaves, ", "));
    const std::string& name = modSourceNames()[item.source];
    text += quotesKeys ? tomlKey(name) : dotted(name);
    text += more.empty() ? fmt::format(" = {}\n", unsignedZero(item.depth))
                         : fmt::format(" = {{ depth = {}{} }}\n", unsignedZero(item.depth), more);
  }
  return text;
}

std::string writeKitKey(int number, const KitEntry& entry) {
  const KitKey& key = entry.key;
  std::string more;
  if (key.pitch != 0) more += fmt::format(", pitch = {}", key.pitch);
  if (key.level != 1) more += fmt::format(", level = {}", unsignedZero(key.level));
  if (key.pan != 0) more += fmt::format(", pan = {}", key.pan);
  if (key.chokeGroup != 0) more += fmt::format(", choke = {}", key.chokeGroup);
  if (entry.preset.empty() && entry.sample) {
    if (entry.sample->index != 0) more.insert(0, fmt::format(", index = {}", entry.sample->index));
    return fmt::format("{} = {{ sample = {}{} }}\n", number, tomlString(entry.sample->set), more);
  }
  if (more.empty()) return fmt::format("{} = {}\n", number, tomlString(entry.preset));
  return fmt::format("{} = {{ preset = {}{} }}\n", number, tomlString(entry.preset), more);
}

// Each of these families had the rows up to that one, and the others are all old or all new.
bool isInFormat1(ParamId id) {
  using namespace param;
  if (kOperator.contains(id)) return kOperator.rowOf(id) <= kRow<kOperator, "sequence/fade">;
  if (kFilter.contains(id)) return kFilter.rowOf(id) <= kRow<kFilter, "mix">;
  if (kEffect.contains(id)) return kEffect.rowOf(id) <= kRow<kEffect, "depth">;
  return !kSample.contains(id) && !isOfDx7(id) && !kLabel.contains(id) &&
         !kMacroName.contains(id) && !kArp.contains(id) && id != part<"generator">();
}

// The oldest that can hold it.
int formatFor(const Preset& preset) {
  static const Preset kDefaults;
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    const float value = preset.values[parameter.id];
    if (value > parameter.faderRange().max) return 2;  // a newer choice
    if (isInFormat1(parameter.id)) continue;
    if (value != parameter.initial || preset.list(parameter) != kDefaults.list(parameter)) return 2;
  }
  for (const auto& [name, wave] : preset.waves) {
    const bool hasFrames = wave.wave && wave.wave->table.frames > 1;
    if (!wave.recipe && (hasFrames || name.find('@') != std::string::npos)) return 2;
  }
  const auto isOnNew = [&](const Dock& dock) { return !isInFormat1(dock.target); };
  const auto namesSample = [](const auto& entry) { return entry.second.preset.empty(); };
  return std::ranges::any_of(preset.docks, isOnNew) || std::ranges::any_of(preset.kit, namesSample)
             ? 2
             : 1;
}

}  // namespace

std::string writeNumber(const Parameter& parameter, float value) {
  if (parameter.kind == ValueKind::Toggle) return value != 0 ? "true" : "false";
  if (parameter.kind != ValueKind::Choice) return fmt::format("{}", unsignedZero(value));
  return tomlString(parameter.choiceNames[static_cast<std::size_t>(value)]);
}

std::string writeWaveTable(const std::string& name, const WaveRecipe& recipe,
                           const std::string& prefix) {
  std::string text = fmt::format("\n[{}wave.{}]\n", prefix, tomlKey(name));
  if (recipe.window != Window::None) {
    text += fmt::format("window = \"{}\"\n", windowNames()[static_cast<int>(recipe.window)]);
  }
  if (recipe.series) {
    return text + fmt::format("series = \"{}\"\ncount = {}\n",
                              seriesNames()[static_cast<int>(*recipe.series)], recipe.count);
  }
  text += "partials = [\n";
  for (const Partial& partial : recipe.partials) {
    text += fmt::format("  [{}, {}, {}],\n", partial.number, unsignedZero(partial.amplitude),
                        unsignedZero(partial.phase));
  }
  return text + "]\n";
}

std::string writePresetTable(const Preset& preset, const std::string& prefix,
                             bool takesSharedWaves) {
  std::string text;
  if (!preset.description.empty()) text = "description = " + tomlString(preset.description) + "\n";
  text += writeParameters(preset, prefix);
  for (const Dock& dock : preset.docks) text += writeDock(dock, prefix);
  if (!preset.kit.empty()) text += fmt::format("\n[{}kit]\n", prefix);
  for (const auto& [number, entry] : preset.kit) text += writeKitKey(number, entry);
  for (const auto& [name, wave] : preset.waves) {
    if (wave.recipe && (wave.isPrivate || takesSharedWaves) && preset.usesWave(name)) {
      text += writeWaveTable(name, *wave.recipe, prefix);
    }
  }
  return text;
}

std::string writePresetFile(const Preset& preset) {
  return fmt::format("format = {}\n{}", formatFor(preset), writePresetTable(preset, "", true));
}

}  // namespace descant
