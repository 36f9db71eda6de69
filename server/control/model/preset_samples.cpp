#include "control/model/preset_samples.h"

#include "engine/patch/patch.h"

namespace descant {
namespace {

SamplePointer sampleOfKitKey(const KitKey& key) {
  const auto* sound = key.patch ? std::get_if<SampleSound>(&key.patch->sound.generator) : nullptr;
  return sound ? sound->sample : nullptr;
}

}  // namespace

SampleChoice sampleChoiceOf(const Preset& preset) {
  return {std::get<std::string>(preset.list(parameters()[param::sample<"name">()]).front()),
          static_cast<int>(preset.values[param::sample<"index">()])};
}

std::set<std::string> sampleSetsOf(const Preset& preset) {
  std::set<std::string> names{sampleChoiceOf(preset).set};
  for (const auto& [key, entry] : preset.kit) {
    if (entry.sample) names.insert(entry.sample->set);
  }
  names.erase("");
  return names;
}

std::set<std::string> missingSampleSetsOf(const Preset& preset) {
  std::set<std::string> names;
  if (preset.generator() == GeneratorType::Sample && !preset.sample) {
    names.insert(sampleChoiceOf(preset).set);
  }
  for (const auto& [key, entry] : preset.kit) {
    if (entry.sample && !sampleOfKitKey(entry.key)) names.insert(entry.sample->set);
  }
  names.erase("");
  return names;
}

void openSample(Preset& preset) {
  preset.sample = nullptr;  // first, as it may have to make room
  if (preset.generator() == GeneratorType::Sample && preset.sampleSet) {
    preset.sample = preset.sampleSet->open(sampleChoiceOf(preset).index);
  }
}

bool relinkSamples(Preset& preset, const SampleSets& sets) {
  bool differs = false;
  if (const auto own = sets.find(sampleChoiceOf(preset).set); own != sets.end()) {
    const SamplePointer before = preset.sample;
    preset.sampleSet = own->second;
    openSample(preset);
    differs = preset.sample != before;
  }
  std::map<std::shared_ptr<const Patch>, std::shared_ptr<const Patch>> successors;
  for (auto& [key, entry] : preset.kit) {
    const auto set = entry.sample ? sets.find(entry.sample->set) : sets.end();
    if (set == sets.end()) continue;
    SamplePointer sample = set->second->open(entry.sample.value_or(SampleChoice{}).index);
    if (sample == sampleOfKitKey(entry.key)) continue;
    auto& successor = successors[entry.key.patch];
    if (!successor) successor = patchWithSample(entry.key.patch->sound, std::move(sample));
    entry.key.patch = successor;
    differs = true;
  }
  return differs;
}

std::shared_ptr<const Patch> patchWithSample(Sound sound, SamplePointer sample) {
  sound.values[param::part<"generator">()] = static_cast<float>(GeneratorType::Sample);
  sound.generator = SampleSound{std::move(sample)};
  sound.kit.clear();
  return std::make_shared<Patch>(std::move(sound));
}

std::shared_ptr<const Patch> oneShotPatch(SamplePointer sample) {
  Sound sound;
  sound.values[param::sample<"mode">()] = static_cast<float>(SampleMode::Once);
  sound.values[param::segment<"time">(0, 0)] = 0;
  return patchWithSample(std::move(sound), std::move(sample));
}

}  // namespace descant
