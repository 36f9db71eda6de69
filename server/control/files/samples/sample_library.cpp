#include "control/files/samples/sample_library.h"

#include <algorithm>
#include <set>
#include <utility>

#include "control/files/letter_case.h"
#include "control/model/values.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxRememberedSets = 1024;
constexpr std::size_t kMaxSetNameBytes = 255;
constexpr std::size_t kMaxFaultsOfSet = 20;
constexpr auto kRememberedFor = std::chrono::minutes(10);

auto findSetName(const SampleIndex& index, const std::string& name) {
  if (const auto exact = index.places.find(name); exact != index.places.end()) return exact;
  auto other = index.namesByFolded.find(foldCase(name));
  if (other == index.namesByFolded.end()) {
    other = index.namesByFolded.find(foldCase(withoutExtension(name, kSampleFiles)));
  }
  return other == index.namesByFolded.end() ? index.places.end() : index.places.find(other->second);
}

void shortenFaults(std::vector<std::string>& faults, const std::string& name) {
  if (faults.size() <= kMaxFaultsOfSet + 1) return;
  const std::size_t more = faults.size() - kMaxFaultsOfSet;
  faults.resize(kMaxFaultsOfSet);
  faults.push_back(
      fmt::format("{} more files of the set '{}' are damaged, empty or too long", more, name));
}

}  // namespace

SampleLibrary::SampleLibrary(const Folders& folders, const SampleOptions& options, Worker& worker,
                             Notices& notices)
    : maxFileBytes_(options.fileBytes()),
      notices_(notices),
      cache_(std::make_shared<SampleCache>(options, worker, notices)) {
  const auto add = [&](SampleFolder folder) {
    folder.path = (folder.path / "").lexically_normal().parent_path();
    if (std::ranges::count(folders_, folder.path, &SampleFolder::path) == 0) {
      folders_.push_back(std::move(folder));
    }
  };
  add({folders.state / kSampleFiles.folder});
  for (const auto& path : folders.samples) add({.path = path, .mustExist = true});
  for (const auto& path : options.usualFolders) add({.path = path, .isUsual = true});
}

std::optional<SampleSetPointer> SampleLibrary::recall(const std::string& name) {
  if (name.size() > kMaxSetNameBytes) return SampleSetPointer();
  const std::lock_guard lock(mutex_);
  const auto known = memories_.find(name);
  if (known == memories_.end()) return std::nullopt;
  known->second.lastUse = Clock::now();
  say(known->second.result.faults);
  return known->second.result.set;
}

bool SampleLibrary::wasAbsent(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  return hasIndex_ && findSetName(*index_, name) == index_->places.end();
}

std::vector<std::string> SampleLibrary::names() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> all;
  all.reserve(index_->places.size());
  for (const auto& entry : index_->places) all.push_back(entry.first);
  return all;
}

std::string SampleLibrary::explainUnknown(const std::string& name) const {
  const std::vector<std::string> known = names();
  if (std::ranges::count(known, name) > 0) {
    return fmt::format("the sample set '{}' has no file that can be played", printable(name));
  }
  return fmt::format("unknown sample set '{}'{}", printable(name), didYouMean(name, known));
}

SampleSetPointer SampleLibrary::find(const std::string& name) {
  if (name.size() > kMaxSetNameBytes) return nullptr;
  const Result result = resolve(*readIndex(), name);
  say(result.faults);
  const std::lock_guard lock(mutex_);
  if (const auto known = memories_.find(name); known != memories_.end()) {
    news_.ofRemembered |= known->second.result.set != result.set;
  } else if (memories_.size() >= kMaxRememberedSets) {
    memories_.erase(std::ranges::min_element(
        memories_, {}, [](const auto& entry) { return entry.second.lastUse; }));
  }
  memories_[name] = {result, Clock::now()};
  return result.set;
}

SampleSetPointer SampleLibrary::read(const std::string& name) {
  SampleSetPointer set = find(name);
  if (!set) throw BadInput("{}", explainUnknown(name));
  return set;
}

std::vector<SampleSetPointer> SampleLibrary::list(bool saysFaults) {
  const IndexPointer index = readIndex();
  std::vector<SampleSetPointer> sets;
  std::set<std::string> paths;
  for (const auto& [name, places] : index->places) {
    const Result result = resolve(*index, name);
    if (saysFaults) say(result.faults);
    if (result.set) sets.push_back(result.set);
    for (const SamplePlace& place : places) paths.insert(place.path);
  }
  const std::lock_guard lock(mutex_);
  std::erase_if(listings_, [&](const auto& entry) { return !paths.contains(entry.first); });
  return sets;
}

SampleLibrary::News SampleLibrary::refresh() {
  const IndexPointer index = readIndex();
  std::unique_lock lock(mutex_);
  std::erase_if(memories_, [&](const auto& entry) {
    const bool isIdle = Clock::now() - entry.second.lastUse > kRememberedFor;
    news_.ofRemembered |= isIdle;
    return isIdle;
  });
  const std::map<std::string, Memory> before = memories_;
  for (const auto& [name, old] : before) {
    lock.unlock();
    Result result = resolve(*index, name);
    lock.lock();
    const auto known = memories_.find(name);
    // Otherwise find() has been there meanwhile, and knows better.
    if (known == memories_.end() || known->second.result.set != old.result.set) continue;
    news_.ofRemembered |= result.set != old.result.set;
    known->second.result = std::move(result);
  }
  return std::exchange(news_, {});
}

void SampleLibrary::stop() {
  isStopped_ = true;
  cache_->stop();
}

SampleLibrary::IndexPointer SampleLibrary::readIndex() {
  IndexPointer index = std::make_shared<SampleIndex>(indexSampleFolders(folders_));
  say(index->faults);
  IndexPointer old;  // freed outside the lock
  const std::lock_guard lock(mutex_);
  old = std::exchange(index_, index);
  hasIndex_ = true;
  news_.ofNames |= !std::ranges::equal(
      old->places, index->places,
      [](const auto& one, const auto& other) { return one.first == other.first; });
  return index;
}

SampleLibrary::Result SampleLibrary::resolve(const SampleIndex& index, const std::string& name) {
  const auto entry = findSetName(index, name);
  Result result;
  if (entry == index.places.end()) return result;
  for (const SamplePlace& place : entry->second) {
    if (result.set) {
      if (place.isUsual) break;
      result.faults.push_back(fmt::format("{}: left out, as another set has the name '{}'",
                                          place.path.string(), entry->first));
      continue;
    }
    try {
      const auto listing = listPlace(entry->first, place);
      result.set = listing->set;
      if (listing->files.empty() && !place.isUsual) {
        result.faults.push_back(fmt::format(
            "{}: it holds no WAV, AIFF, FLAC or Ogg file; folders within a set are not searched",
            place.path.string()));
      }
      for (const SampleFile& file : listing->files) {
        if (!file.fault.empty()) result.faults.push_back(file.path.string() + ": " + file.fault);
      }
    } catch (const BadInput& error) {
      result.faults.emplace_back(error.what());
    }
  }
  shortenFaults(result.faults, entry->first);
  return result;
}

// The same listing as long as no file has changed.
std::shared_ptr<const SampleLibrary::Listing> SampleLibrary::listPlace(const std::string& name,
                                                                       const SamplePlace& place) {
  std::unique_lock lock(mutex_);
  auto old = listings_[place.path];
  lock.unlock();
  std::map<std::string_view, const SampleFile*> known;
  if (old) {
    for (const SampleFile& file : old->files) known[file.path.native()] = &file;
  }

  auto listing = std::make_shared<Listing>();
  bool isSame = old != nullptr;
  for (const std::filesystem::path& path : sampleFilesAt(place)) {
    if (isStopped_) return listing;
    const auto version = versionOfFile(path);
    const auto before = known.find(path.native());
    if (before != known.end() && before->second->version == version.value_or(FileVersion{})) {
      listing->files.push_back(*before->second);
      continue;
    }
    isSame = false;
    listing->files.push_back(
        version ? inspectSampleFile(path, *version, maxFileBytes_)
                : SampleFile{.path = path,
                             .fault = "left out, as it is no plain file, or a broken link"});
  }
  if (isSame && listing->files.size() == known.size()) return old;

  std::vector<SampleFile> playable;
  std::ranges::copy_if(listing->files, std::back_inserter(playable), &SampleFile::isPlayable);
  if (!playable.empty()) {
    listing->set = std::make_shared<SampleSet>(name, std::move(playable), place.isUsual, cache_);
  }
  lock.lock();
  return listings_[place.path] = listing;
}

void SampleLibrary::say(const std::vector<std::string>& faults) {
  for (const std::string& fault : faults) notices_.once("/sample/name", fault, fault);
}

}  // namespace descant
