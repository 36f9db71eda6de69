#include "control/dirt/dirt_sounds.h"

#include "control/files/dx7/dx7_bank.h"
#include "control/files/presets/preset_file.h"
#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

// After this long the folders are looked at again, for a name that they did not have.
constexpr auto kUnknownFor = std::chrono::milliseconds(250);
constexpr std::size_t kMostUnknownSounds = 256;
constexpr std::size_t kLongestSoundName = 255;  // bytes

std::vector<std::string> namesToTry(std::string name, const std::string& bank) {
  if (bank.empty()) {
    const std::size_t last = name.rfind('_');
    if (last == std::string::npos || last + 1 == name.size()) return {name};
    return {name, name.substr(last + 1)};
  }
  if (name.starts_with(bank) && name.size() > bank.size()) {
    name.erase(0, bank.size() + (name[bank.size()] == '_' ? 1 : 0));
  }
  return {bank + "_" + name, bank + name, name};
}

DirtSound soundOfSet(const SampleSet& set, long n) {
  const SampleFormat& format = set.file(n).format;
  return {.sample = set.open(n), .sampleSeconds = static_cast<double>(format.frames) / format.rate};
}

}  // namespace

Preparation<DirtSound> DirtSounds::prepare(const DirtEvent& event) {
  const std::string name = event.sound().substr(0, kLongestSoundName + 1);
  if (name.empty()) return {};
  Wanted wanted{namesToTry(name, event.text("bank").substr(0, kLongestSoundName)),
                static_cast<long>(event.n().value_or(0))};
  if (auto known = find(wanted, Files::Recall)) return {std::move(*known)};
  return {.job = [this, wanted = std::move(wanted)] {
    return find(wanted, Files::Read).value_or(DirtSound());
  }};
}

std::optional<DirtSound> DirtSounds::find(const Wanted& wanted, Files files) {
  for (const std::string& name : wanted.names) {
    auto sound = findName(name, wanted.n, files);
    if (!sound || sound->sample || sound->preset) return sound;
  }
  return unknown(wanted, files);
}

std::optional<DirtSound> DirtSounds::findName(const std::string& name, long n, Files files) {
  std::optional<SampleSetPointer> set =
      files == Files::Read ? samples_.find(name) : samples_.recall(name);
  if (!set && samples_.wasAbsent(name)) set = nullptr;
  if (!set) return std::nullopt;
  if (*set && !(*set)->wasFoundByItself()) return soundOfSet(**set, n);

  const auto preset = findPreset(name, files);
  if (!preset) return std::nullopt;
  if (*preset) return DirtSound{.preset = *preset};
  if (*set) return soundOfSet(**set, n);

  const auto alias = aliasOf(name, n);
  if (!alias) return DirtSound();
  const auto aliased = findAlias(*alias, files);
  if (!aliased) return std::nullopt;
  return DirtSound{.preset = *aliased, .isDrum = alias->isDrum};
}

std::optional<PresetPointer> DirtSounds::findPreset(const std::string& name, Files files) {
  try {
    checkPresetName(name);
  } catch (const BadInput&) {
    return nullptr;  // as for any unknown sound
  }
  return files == Files::Read ? presets_.find(name) : presets_.recall(name);
}

std::optional<PresetPointer> DirtSounds::findAlias(const Alias& alias, Files files) {
  if (alias.program) {
    const MidiProgram program{.number = *alias.program};
    return files == Files::Read ? presets_.find(program) : presets_.recall(program);
  }
  if (!alias.preset.empty()) return findPreset(std::string(alias.preset), files);

  std::unique_lock lock(mutex_);
  if (const auto known = plainSounds_.find(alias.presetText); known != plainSounds_.end()) {
    return known->second;
  }
  if (files == Files::Recall) return std::nullopt;
  lock.unlock();
  const auto plain = std::make_shared<LoadedPreset>();
  Document document(fmt::format("format = 1\n{}", alias.presetText), "a plain sound");
  plain->preset = readPresetFile(document, presets_.lookup());
  plain->patch = std::make_shared<Patch>(plain->preset.toSound());
  lock.lock();
  return plainSounds_.emplace(alias.presetText, plain).first->second;
}

std::optional<DirtSound> DirtSounds::unknown(const Wanted& wanted, Files files) {
  const std::string& name = wanted.names.front();
  if (files == Files::Recall) {
    const std::lock_guard lock(mutex_);
    const auto known = unknown_.find(name);
    if (known == unknown_.end() || Clock::now() - known->second.checked > kUnknownFor) {
      return std::nullopt;
    }
    return DirtSound{.warning = known->second.warning};
  }

  std::vector<std::string> known = samples_.names();
  std::erase(known, name);  // a set with no file that plays
  for (const auto& more : {presets_.names(), aliasNames()}) {
    known.insert(known.end(), more.begin(), more.end());
  }
  std::string advice = didYouMean(name, known);
  if (advice.empty()) advice = didYouMean(wanted.names.back(), known);
  const std::string warning =
      fmt::format("unknown sound '{}', so the part's own plays{}", printable(name), advice);
  const std::lock_guard lock(mutex_);
  if (unknown_.size() == kMostUnknownSounds) unknown_.clear();
  unknown_[name] = {Clock::now(), warning};
  return DirtSound{.warning = warning};
}

}  // namespace descant
