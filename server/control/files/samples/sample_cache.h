// The loaded samples, within a budget. What nothing else holds makes way, least recently used
// first. Any thread but the audio thread, which therefore never frees one.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>

#include "control/feedback/notices.h"
#include "control/files/samples/sample_file.h"
#include "control/files/samples/sample_options.h"
#include "control/worker.h"
#include "dsp/samples/sample_slot.h"

namespace descant {

class SampleCache {
 public:
  SampleCache(const SampleOptions& options, Worker& worker, Notices& notices);

  // Returns at once, and never null. If the file is not there yet, the worker loads it. If there is
  // no room for it, the slot stays empty.
  SamplePointer open(const SampleFile& file);

  // Called when room is short, so that other caches let go of their samples.
  void onShortage(std::function<void()> release) { release_ = std::move(release); }
  // Loads that have not begun are given up.
  void stop() { isStopped_ = true; }

  // Of the samples that are loaded or on their way.
  std::size_t bytes() const;

 private:
  using Key = std::pair<std::string, FileVersion>;
  struct Entry {
    std::shared_ptr<SampleSlot> slot;
    std::size_t bytes = 0;
    std::uint64_t lastUse = 0;
  };

  SamplePointer tryOpening(const SampleFile& file);
  bool makeRoom(std::size_t bytes, std::vector<SamplePointer>& evicted);
  void startLoading(const SampleFile& file, const std::shared_ptr<SampleSlot>& slot);
  std::unique_ptr<const Sample> load(const SampleFile& file);
  void say(const SampleFile& file, std::string_view kind, std::string_view text);

  std::size_t budget_;
  Worker& worker_;
  Notices& notices_;
  std::function<void()> release_;
  const std::shared_ptr<SampleSlot> emptySlot_ = std::make_shared<SampleSlot>();
  std::array<char, 2> queues_{};  // owners of the worker's jobs: short files, long files
  std::atomic<bool> isStopped_;

  mutable std::mutex mutex_;
  std::map<Key, Entry> entries_;
  std::size_t bytes_ = 0;
  std::uint64_t uses_ = 0;
};

}  // namespace descant
