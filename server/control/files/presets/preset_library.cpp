#include "control/files/presets/preset_library.h"

#include "control/files/dx7/dx7_bank.h"
#include "control/files/dx7/dx7_preset.h"
#include "control/files/letter_case.h"
#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxMemories = 2048;
constexpr auto kTrustedFor = std::chrono::seconds(1);

// A name's key starts with a letter, so the two never meet.
std::string memoryKey(const MidiProgram& program) {
  return fmt::format("/{}/{}/{}/{}", program.isDrums, program.isDrumBank, program.bank,
                     program.number);
}
std::string memoryKey(const std::string& name) { return "p" + name; }

bool standsAlone(const Preset& preset) {
  return preset.kit.empty() && sampleSetsOf(preset).empty() &&
         std::all_of(preset.waves.begin(), preset.waves.end(), [](const auto& entry) {
           return entry.second.isPrivate || isBuiltinWave(entry.first);
         });
}

}  // namespace

PresetLibrary::PresetLibrary(Folders folders, WaveLibrary& waves, SampleLibrary& samples,
                             Worker& worker)
    : folders_(std::move(folders)), waves_(waves), samples_(samples), worker_(worker) {
  samples_.cache().onShortage([this] { forgetThoseWithSamples(); });
}

PresetLookup PresetLibrary::lookup(Samples samples) {
  PresetLookup from{.wave = [this](const std::string& name) { return waves_.read(name); },
                    .kitMember =
                        [this, samples](const std::string& name) {
                          const PresetPointer member = load(name, true, samples);
                          if (!member) failAsUnknown(name);
                          KitEntry entry{name, {member->patch}};
                          if (member->preset.generator() == GeneratorType::Sample) {
                            entry.sample = sampleChoiceOf(member->preset);
                          }
                          return entry;
                        },
                    .preset = [this](const std::string& name) { return read(name)->preset; }};
  from.isUnmarkedTable = [this](const std::string& name) { return waves_.isUnmarkedTable(name); };
  if (samples == Samples::Load) {
    from.sampleSet = [this](const std::string& name) { return samples_.read(name); };
  }
  return from;
}

PresetPointer PresetLibrary::load(const std::string& name, bool isInKit, Samples samples) {
  if (isDx7VoiceName(name)) return loadDx7Voice(name);
  const auto path = folders_.find(kPresetFiles, name);
  if (!path && lowercase(withoutExtension(name, kPresetFiles)) != "init") return nullptr;
  auto loaded = std::make_shared<LoadedPreset>();
  loaded->name = path ? path->stem().string() : "init";
  if (!path) {
    loaded->patch = std::make_shared<Patch>(Sound{});
    return loaded;
  }

  const std::string text = readFile(*path, kMaxPresetBytes);
  const std::size_t textHash = std::hash<std::string>()(text);
  {
    const std::lock_guard lock(mutex_);
    const ParsedFile& known = parsed_[*path];
    if (auto same = known.preset.lock(); same && known.textHash == textHash) return same;
  }
  PresetLookup from = lookup(samples);
  if (isInKit) from.kitMember = nullptr;
  Document document(text, path->string(), kPresetFormat);
  loaded->preset = readPresetFile(document, from);
  loaded->warnings = document.warnings();
  loaded->patch = std::make_shared<Patch>(loaded->preset.toSound());
  const std::lock_guard lock(mutex_);
  if (standsAlone(loaded->preset)) parsed_[*path] = {textHash, loaded};
  return loaded;
}

// The same object while the voice is the same, so that its notes share their lanes.
PresetPointer PresetLibrary::loadDx7Voice(std::string_view name) {
  const std::size_t slash = name.find('/');
  const auto bank = findDx7Bank(folders_, name.substr(0, slash));
  const auto index = bank ? bank->find(name.substr(slash + 1)) : std::nullopt;
  if (!bank || !index) return nullptr;
  const Dx7Voice& voice = bank->voices[*index];
  const std::string number = std::to_string(*index + 1);
  const bool isByName = name.substr(slash + 1) != number && bank->find(nameOf(voice)) == index;

  const auto loaded = std::make_shared<LoadedPreset>();
  loaded->name = bank->name + "/" + (isByName ? nameOf(voice) : number);
  loaded->warnings = bank->warnings;
  const std::size_t hash = std::hash<std::string_view>()(asText(voice));
  const std::lock_guard lock(mutex_);
  if (parsed_.size() > kMaxMemories) {
    std::erase_if(parsed_, [](const auto& entry) { return entry.second.preset.expired(); });
  }
  ParsedFile& known = parsed_[loaded->name];
  auto same = known.preset.lock();
  if (same && known.textHash == hash && same->warnings == loaded->warnings) return same;
  loaded->preset = presetOfDx7Voice(voice);
  loaded->patch = std::make_shared<Patch>(loaded->preset.toSound());
  known = {hash, loaded};
  return loaded;
}

void PresetLibrary::failAsUnknown(const std::string& name) const {
  if (isDx7VoiceName(name)) failAsUnknownDx7Voice(folders_, name);
  throw BadInput("unknown preset '{}'{}", printable(name), didYouMean(name, names()));
}

PresetPointer PresetLibrary::read(const std::string& name) {
  PresetPointer preset = find(name);
  if (!preset) failAsUnknown(name);
  return preset;
}

PresetPointer PresetLibrary::readWithoutSamples(const std::string& name) {
  PresetPointer preset = load(name, false, Samples::Skip);
  if (!preset) failAsUnknown(name);
  return preset;
}

PresetPointer PresetLibrary::find(const std::string& name) {
  return remember(memoryKey(name), load(name, false, Samples::Load));
}

void PresetLibrary::warmUp(const std::string& name) {
  const PresetPointer loaded = load(name, false, Samples::Skip);
  if (!loaded || sampleSetsOf(loaded->preset).empty()) remember(memoryKey(name), loaded);
}

PresetPointer PresetLibrary::find(const MidiProgram& program) {
  const auto name = ProgramMap::read(folders_).presetOf(program);
  return remember(memoryKey(program), name ? read(*name) : nullptr);
}

std::vector<std::string> PresetLibrary::names() const {
  std::vector<std::string> all = folders_.list(kPresetFiles);
  const auto place = std::lower_bound(all.begin(), all.end(), "init");
  if (place == all.end() || *place != "init") all.insert(place, "init");
  return all;
}

PresetPointer PresetLibrary::remember(const std::string& key, PresetPointer preset) {
  const std::lock_guard lock(mutex_);
  if (memories_.size() >= kMaxMemories) {
    std::erase_if(memories_, [](const auto& entry) { return !entry.second.preset; });
    if (memories_.size() >= kMaxMemories / 2) memories_.clear();
  }
  memories_[key] = {preset, Clock::now()};
  return preset;
}

template <class Wanted>
std::optional<PresetPointer> PresetLibrary::recall(const std::string& key, const Wanted& wanted) {
  std::unique_lock lock(mutex_);
  const auto found = memories_.find(key);
  if (found == memories_.end()) return std::nullopt;
  PresetPointer preset = found->second.preset;
  if (Clock::now() - found->second.checked < kTrustedFor) return preset;

  found->second.checked = Clock::now();
  lock.unlock();
  const auto lookAgain = [this, key, wanted] {
    try {
      find(wanted);
    } catch (const std::exception&) {
      const std::lock_guard relock(mutex_);
      memories_.erase(key);  // so that the next use gets the error
    }
  };
  worker_.run(lookAgain, [] {});
  return preset;
}

std::optional<PresetPointer> PresetLibrary::recall(const std::string& name) {
  return recall(memoryKey(name), name);
}

std::optional<PresetPointer> PresetLibrary::recall(const MidiProgram& program) {
  return recall(memoryKey(program), program);
}

void PresetLibrary::forgetThoseWithSamples() {
  const std::lock_guard lock(mutex_);
  std::erase_if(memories_, [](const auto& entry) {
    return entry.second.preset && !sampleSetsOf(entry.second.preset->preset).empty();
  });
}

void PresetLibrary::forget(const std::string& name) {
  const std::string folded = foldCase(name);
  const std::lock_guard lock(mutex_);
  std::erase_if(memories_, [&](const auto& entry) {
    const PresetPointer& known = entry.second.preset;
    return !known || !known->preset.kit.empty() || foldCase(known->name) == folded;
  });
}

}  // namespace descant
