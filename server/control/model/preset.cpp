#include "control/model/preset.h"

#include <algorithm>

namespace descant {

std::string waveKey(const Parameter& parameter, const std::string& name) {
  const bool hasCorners = name == "saw" || name == "ramp" || name == "square" || name == "triangle";
  return hasCorners && param::kLfo.contains(parameter.id) ? "exact_" + name : name;
}

std::vector<std::string> waveKeys(const Parameter& parameter, const std::vector<OscValue>& list) {
  std::vector<std::string> keys;
  if (!parameter.namesWaves()) return keys;
  for (const OscValue& value : list) {
    const auto* name = std::get_if<std::string>(&value);
    if (name && *name != "sine") keys.push_back(waveKey(parameter, *name));
  }
  return keys;
}

std::vector<OscValue> Preset::list(const Parameter& parameter) const {
  if (const auto found = lists.find(parameter.id); found != lists.end()) return found->second;
  if (parameter.kind == ValueKind::Wave) return {std::string("sine")};
  if (parameter.isOneText()) return {std::string()};
  return {};
}

bool Preset::usesWave(std::string_view name) const {
  return std::any_of(lists.begin(), lists.end(), [&](const auto& entry) {
    const auto keys = waveKeys(parameters()[entry.first], entry.second);
    return std::find(keys.begin(), keys.end(), name) != keys.end();
  });
}

Sound Preset::toSound() const {
  const auto listOf = [&](ParamId id) { return list(parameters()[id]); };
  const auto waveOf = [&](ParamId id, const OscValue& name) {
    const auto found = waves.find(waveKey(parameters()[id], std::get<std::string>(name)));
    return found == waves.end() ? nullptr : found->second.wave;
  };
  const auto chosenWave = [&](ParamId id) { return waveOf(id, listOf(id).front()); };

  Sound sound;
  sound.values = values;
  auto& operators = sound.generator.emplace<OperatorsSound>();
  for (std::size_t n = 0; n < kOperators; ++n) {
    operators.waves[n] = chosenWave(param::op<"wave">(n));
    const ParamId id = param::op<"sequence/steps">(n);
    const auto steps = listOf(id);
    for (std::size_t at = 0; at < steps.size(); at += 2) {
      operators.sequences[n].push_back({waveOf(id, steps[at]), std::get<float>(steps[at + 1])});
    }
  }
  if (generator() == GeneratorType::Sample) sound.generator = SampleSound{sample};
  if (generator() == GeneratorType::Dx7) sound.generator = Dx7Sound();
  for (std::size_t n = 0; n < kLfos; ++n) {
    sound.lfoWaves[n] = {chosenWave(param::lfo<"wave">(n)), chosenWave(param::lfo<"wave2">(n))};
    for (const OscValue& level : listOf(param::lfo<"steps">(n))) {
      sound.lfoSteps[n].push_back(std::get<float>(level));
    }
  }
  for (const Dock& dock : docks) {
    if (!dock.items.empty()) sound.docks.push_back(dock);
  }
  if (!kit.empty()) sound.kit.resize(kKeys);
  for (const auto& [key, entry] : kit) sound.kit[key] = entry.key;
  return sound;
}

}  // namespace descant
