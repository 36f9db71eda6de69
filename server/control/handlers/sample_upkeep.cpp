#include "control/handlers/sample_upkeep.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace descant {

SampleCounts countsOf(const std::vector<SampleSetPointer>& sets) {
  SampleCounts counts;
  counts.reserve(sets.size());
  for (const SampleSetPointer& set : sets) {
    counts.emplace_back(set->name(), static_cast<std::int32_t>(set->size()));
  }
  return counts;
}

SampleUpkeep::SampleUpkeep(ControlServices& services) : services_(services) {
  services_.changes.addListener(this);
}

SampleUpkeep::~SampleUpkeep() { services_.changes.removeListener(this); }

void SampleUpkeep::list() {
  isListOutdated_ = isListing_;
  if (std::exchange(isListing_, true)) return;
  const auto sets = std::make_shared<std::vector<SampleSetPointer>>();
  services_.worker.runFor(
      &queues_[0], [this, sets] { *sets = services_.samples.list(false); },
      [this, sets] {
        isListing_ = false;
        services_.editor.setSampleCounts(countsOf(*sets));
        explainYielding(*sets);
        if (isListOutdated_) list();
      });
}

void SampleUpkeep::explainYielding(const std::vector<SampleSetPointer>& sets) {
  const std::vector<std::string>& presets = services_.changes.present().presetNames;
  if (presets.empty() || !services_.options.inform) return;
  std::map<std::string, std::vector<std::string>> byFolder;
  for (const SampleSetPointer& set : sets) {
    if (!set->wasFoundByItself() || !std::ranges::binary_search(presets, set->name())) continue;
    const std::filesystem::path folder = set->file(0).path.parent_path();
    byFolder[folder.filename() == set->name() ? folder.parent_path() : folder].push_back(
        set->name());
  }
  if (byFolder.empty() || std::exchange(hasExplainedYielding_, true)) return;
  for (const auto& [folder, names] : byFolder) {
    services_.options.inform(fmt::format(
        "patterns play the presets {}, not the samples of those names; to prefer the samples, "
        "start with --samples {} or add that to the config's samples",
        fmt::join(names, ", "), folder));
  }
}

void SampleUpkeep::refresh() {
  if (std::exchange(isRefreshing_, true)) return;
  std::set<std::string> inUse;
  for (const PartModel& part : services_.changes.present().parts)
    inUse.merge(sampleSetsOf(part.sound));
  const auto news = std::make_shared<SampleLibrary::News>();
  services_.worker.runFor(
      &queues_[1],
      [&samples = services_.samples, news, inUse = std::move(inUse)] {
        for (const std::string& name : inUse) {
          if (!samples.recall(name)) samples.find(name);
        }
        *news = samples.refresh();
      },
      [this, news] {
        isRefreshing_ = false;
        if (news->ofRemembered) services_.presets.forgetThoseWithSamples();
        relinkParts();
        if (news->ofRemembered || news->ofNames) list();
      });
}

// A set that has gone, as with a stick that was pulled, plays on as far as it is loaded.
void SampleUpkeep::relinkParts() {
  for (std::size_t part = 0; part < kParts; ++part) {
    SampleSets sets;
    for (const std::string& name : sampleSetsOf(services_.changes.present().parts[part].sound)) {
      const auto set = services_.samples.recall(name);
      if (!set) continue;
      if (*set) {
        sets.emplace(name, *set);
      } else if (const std::string key = "gone " + name; !services_.notices.hasSaid(key)) {
        services_.notices.once("/sample/name", key,
                               fmt::format("part {} lacks samples: {}", part + 1,
                                           services_.samples.explainUnknown(name)));
      }
    }
    if (!sets.empty()) services_.editor.relink(part, sets);
  }
}

// Whoever goes back to the operators means it.
void SampleUpkeep::parameterChanged(std::size_t part, const Parameter& parameter, const Client*) {
  if (parameter.id == param::sample<"name">()) checks_[part] = 2;
  if (parameter.id != param::part<"generator">()) return;
  const Preset& sound = services_.changes.present().parts[part].sound;
  checks_[part] = sound.generator() == GeneratorType::Sample ? 2 : 0;
}

void SampleUpkeep::checkGenerators() {
  for (std::size_t part = 0; part < kParts; ++part) {
    if (checks_[part] == 0 || --checks_[part] > 0) continue;
    const Preset& sound = services_.changes.present().parts[part].sound;
    const bool hasName = !sampleChoiceOf(sound).set.empty();
    const bool playsSample = sound.generator() == GeneratorType::Sample;
    const char* fault = nullptr;
    if (!sound.kit.empty() && (hasName || playsSample)) {
      fault = "plays a kit, whose keys choose their own samples";
    } else if (hasName && !playsSample) {
      fault = "has a sample/name, but will not play it until its generator is set to sample";
    } else if (!hasName && playsSample) {
      fault = "has the sample generator but no sample/name, so only notes that name a set sound";
    }
    if (fault == nullptr) continue;
    const std::string text = fmt::format("part {} {}", part + 1, fault);
    services_.notices.once("/sample/name", text, text);
  }
}

}  // namespace descant
