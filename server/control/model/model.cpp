#include "control/model/model.h"

#include <algorithm>

#include "control/model/dock_editor.h"
#include "control/model/preset_samples.h"
#include "dsp/waves/builtin_waves.h"
#include "dsp/waves/factory_tables.h"
#include "engine/patch/patch.h"
#include "protocol/osc/arguments.h"

namespace descant {
namespace {

template <class AnyModel>
auto& numberIn(AnyModel& model, std::size_t part, ParamId id) {
  if (id >= kPartParams) return model.serverValues[id - kPartParams];
  if (id >= kSoundParams) return model.parts[part].settings[id - kSoundParams];
  return model.parts[part].sound.values[id];
}

std::array<float, kSoundParams> ownValuesOf(const PartModel& part) {
  auto values = part.sound.values;
  for (const auto& [id, own] : part.replacedByMidi) {
    if (id < kSoundParams) values[id] = own;
  }
  return values;
}

}  // namespace

const std::shared_ptr<const Patch>& PartModel::patch() const {
  if (!compiled) compiled = std::make_shared<Patch>(sound.toSound());
  return compiled;
}

std::size_t PartModel::fingerprint() const {
  const auto values = ownValuesOf(*this);
  std::string bytes(reinterpret_cast<const char*>(values.data()), sizeof(values));
  for (const auto& [id, list] : sound.lists) {
    if (list == Preset().list(parameters()[id])) continue;
    bytes += describe(OscMessage{parameters()[id].address, list});
  }
  std::size_t hash = std::hash<std::string>()(bytes);
  for (const Dock& dock : sound.docks) {  // in any order
    std::string text = fmt::format("{} {}", dock.target, dock.sums);
    for (const DockItem& item : dock.items) {
      text += fmt::format(" {} {} {} {}", item.source, item.depth, item.scales, item.masters);
    }
    hash += std::hash<std::string>()(text);
  }
  return hash;
}

Preset PartModel::soundToSave() const {
  Preset saved = sound;
  saved.values = ownValuesOf(*this);
  return saved;
}

bool PartModel::isEdited() const {
  static const std::size_t kOfInit = PartModel().fingerprint();
  return fingerprint() != sound.savedFingerprint.value_or(kOfInit);
}

std::bitset<128> PartModel::claimedControllers() const {
  std::bitset<128> numbers;
  for (const auto& [mapping, mode] : controllers) {
    numbers.set(mapping.first);
    if (mode == KnobMode::Fine) numbers.set(mapping.first + cc::kFineOffset);
  }
  return numbers;
}

bool PartModel::prefersPrivateWave(const std::string& name) const {
  const auto own = sound.waves.find(name);
  return own != sound.waves.end() && own->second.isPrivate && !definedSinceLoad.contains(name);
}

std::vector<OscMessage> sampleListMessages(const SampleCounts& counts) {
  constexpr std::size_t kMaxBytes = 60000;
  constexpr std::size_t kOverheadBytes = 10;  // the count, two type tags, and padding
  std::vector<OscMessage> messages{{"/sample/list"}};
  std::size_t bytes = 0;
  for (const auto& [name, count] : counts) {
    if (bytes > kMaxBytes) {
      messages.push_back({"/sample/list"});
      bytes = 0;
    }
    bytes += name.size() + kOverheadBytes;
    messages.back().arguments.emplace_back(name);
    messages.back().arguments.emplace_back(count);
  }
  return messages;
}

Model::Model() {
  for (std::size_t part = 0; part < kParts; ++part) {
    for (const Parameter& parameter : parameters().subspan(kSoundParams)) {
      setNumber(part, parameter.id, parameter.initial);
    }
    setNumber(part, param::midi<"channel">(), static_cast<float>(part + 1));
  }
}

float Model::number(std::size_t part, ParamId id) const { return numberIn(*this, part, id); }

void Model::setNumber(std::size_t part, ParamId id, float value) {
  numberIn(*this, part, id) = value;
  if (id < kSoundParams) parts[part].compiled = nullptr;
  if (id == param::part<"generator">() || id == param::sample<"index">()) {
    openSample(parts[part].sound);
  }
}

int Model::channelOf(std::size_t part) const {
  return static_cast<int>(number(part, param::midi<"channel">())) - 1;
}

MpeZones Model::mpeZones() const {
  MpeZones zones;
  for (const int master : MpeZones::kMasters) {
    zones.configure(master, static_cast<int>(number(0, param::mpeMembers(master))));
  }
  return zones;
}

std::vector<OscValue> Model::value(std::size_t part, const Parameter& parameter) const {
  if (!parameter.isNumber()) return parts[part].sound.list(parameter);
  const float held = number(part, parameter.id);
  if (parameter.kind == ValueKind::Continuous) return {held};
  const auto whole = static_cast<std::int32_t>(held);
  if (parameter.kind == ValueKind::Choice) return {parameter.choiceNames[whole]};
  return {whole};
}

float Model::normalValue(std::size_t part, const Parameter& parameter) const {
  return parameter.toNormal(number(part, parameter.id));
}

std::vector<OscMessage> Model::dockMessages(std::size_t part, std::string_view prefix,
                                            std::optional<ParamId> only) const {
  const auto sources = modSourceNames();
  const std::string base = std::string(prefix) + "/dock/";
  std::vector<OscMessage> messages;
  for (const Dock& dock : parts[part].sound.docks) {
    if (only && *only != dock.target) continue;
    const std::string& target = parameters()[dock.target].address;
    for (const DockItem& item : dock.items) {
      const std::string& mode = dockItemModeNames()[item.scales];
      messages.push_back({base + "attach", {target, sources[item.source], item.depth, mode}});
    }
    if (dock.sums) messages.push_back({base + "mode", {target, dockModeNames()[1]}});
    for (std::size_t master = 0; master < dock.items.size(); ++master) {
      for (const ModSource slave : slavesOf(dock, master)) {
        messages.push_back(
            {base + "sidechain", {target, sources[dock.items[master].source], sources[slave]}});
      }
    }
  }
  return messages;
}

std::vector<std::string> Model::waveNames() const {
  std::vector<std::string> names(builtinWaveNames().begin(), builtinWaveNames().end());
  for (const auto& [name, wave] : definedWaves) names.push_back(name);
  for (const std::string& name : waveFiles) {
    if (!definedWaves.contains(name) && !isBuiltinWave(name)) names.push_back(name);
  }
  for (const std::string& name : factoryTableNames()) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

}  // namespace descant
