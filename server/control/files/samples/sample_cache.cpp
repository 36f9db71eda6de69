#include "control/files/samples/sample_cache.h"

#include <fmt/core.h>

#include <algorithm>

namespace descant {
namespace {

// Longer files have their own queue, so that a drum hit never waits for one.
constexpr std::size_t kShortFileValues = 1 << 18;

}  // namespace

SampleCache::SampleCache(const SampleOptions& options, Worker& worker, Notices& notices)
    : budget_(options.budgetBytes()),
      worker_(worker),
      notices_(notices),
      isStopped_(!options.loadsAudio) {
  emptySlot_->fill(nullptr);
}

SamplePointer SampleCache::open(const SampleFile& file) {
  if (isStopped_) return emptySlot_;
  if (SamplePointer slot = tryOpening(file)) return slot;
  if (release_) release_();
  if (SamplePointer slot = tryOpening(file)) return slot;
  say(file, "room",
      fmt::format("it is silent for now, as the samples in use fill the {} MB of sample_memory",
                  budget_ >> 20));
  return emptySlot_;
}

std::size_t SampleCache::bytes() const {
  const std::lock_guard lock(mutex_);
  return bytes_;
}

SamplePointer SampleCache::tryOpening(const SampleFile& file) {
  Key key{file.path.string(), file.version};
  std::vector<SamplePointer> evicted;  // freed outside the lock
  std::unique_lock lock(mutex_);
  if (const auto known = entries_.find(key); known != entries_.end()) {
    known->second.lastUse = ++uses_;
    return known->second.slot;
  }
  const std::size_t needed = Sample::bytesFor(file.format);
  if (!makeRoom(needed, evicted)) return nullptr;
  auto slot = std::make_shared<SampleSlot>();
  entries_.emplace(std::move(key), Entry{slot, needed, ++uses_});
  bytes_ += needed;
  lock.unlock();
  evicted.clear();
  startLoading(file, slot);
  return slot;
}

// A slot that only the cache holds cannot gain a holder while the lock is held.
bool SampleCache::makeRoom(std::size_t bytes, std::vector<SamplePointer>& evicted) {
  if (bytes_ + bytes <= budget_) return true;
  std::vector<decltype(entries_)::iterator> idle;
  std::size_t held = bytes_;
  for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
    if (entry->second.slot.use_count() > 1) continue;
    idle.push_back(entry);
    held -= entry->second.bytes;
  }
  if (held + bytes > budget_) return false;
  std::ranges::sort(idle, {}, [](const auto& entry) { return entry->second.lastUse; });
  for (const auto& entry : idle) {
    if (bytes_ + bytes <= budget_) break;
    bytes_ -= entry->second.bytes;
    evicted.push_back(std::move(entry->second.slot));
    entries_.erase(entry);
  }
  return true;
}

void SampleCache::startLoading(const SampleFile& file, const std::shared_ptr<SampleSlot>& slot) {
  const bool isLong = file.format.frames * file.format.channels > kShortFileValues;
  worker_.runFor(
      &queues_[isLong ? 1 : 0], [this, file, slot] { slot->fill(load(file)); },
      [this, file, slot] {
        if (slot->lostNotes() == 0 || !slot->sample()) return;
        say(file, "late",
            fmt::format(
                "it took over 0.25 s to load, so {} of its notes went unheard; it is ready now",
                slot->lostNotes()));
      });
}

std::unique_ptr<const Sample> SampleCache::load(const SampleFile& file) {
  if (isStopped_) return nullptr;
  try {
    const SampleAudio audio = decodeSampleFile(file);
    if (!audio.fault.empty()) say(file, "mended", audio.fault);
    return std::make_unique<const Sample>(file.format, audio.values);
  } catch (const std::exception& error) {
    say(file, "failed", fmt::format("its notes are silent, as loading failed: {}", error.what()));
    return nullptr;
  }
}

void SampleCache::say(const SampleFile& file, std::string_view kind, std::string_view text) {
  notices_.once("/sample/name", fmt::format("{} {}", kind, file.path.string()),
                fmt::format("{}: {}", file.path.string(), text));
}

}  // namespace descant
