// Sets of samples by name. A name that has been asked for is remembered, and refresh() keeps its
// set up to date, so that a note need not wait for the disk. Any thread. What is wrong with a
// file or a folder becomes a notice.
#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <optional>

#include "control/files/folders.h"
#include "control/files/samples/sample_cache.h"
#include "control/files/samples/sample_folders.h"
#include "control/files/samples/sample_set.h"

namespace descant {

class SampleLibrary {
 public:
  SampleLibrary(const Folders& folders, const SampleOptions& options, Worker& worker,
                Notices& notices);

  // ---- Quick.

  // What find() would give, unless it has to be asked.
  std::optional<SampleSetPointer> recall(const std::string& name);
  // Whether the folders have been looked at, and had no such set then, about a second ago at most.
  bool wasAbsent(const std::string& name) const;
  // As of the last look at the folders.
  std::vector<std::string> names() const;
  // "unknown sample set 'x'; did you mean 'y'?"
  std::string explainUnknown(const std::string& name) const;
  SampleCache& cache() { return *cache_; }

  // ---- Slow.

  // Null if there is no such set. In another letter case if there is no exact match.
  SampleSetPointer find(const std::string& name);
  // The same, but throws BadInput instead.
  SampleSetPointer read(const std::string& name);
  // Every set, by name. Only files that are new or changed are opened.
  std::vector<SampleSetPointer> list(bool saysFaults);

  struct News {
    bool ofRemembered = false;  // recall() would answer differently
    bool ofNames = false;
  };
  // Looks at the folders, and at the files of the remembered sets.
  News refresh();

  // Ends the work under way as soon as it can. What it gives from then on is incomplete.
  void stop();

 private:
  using Clock = std::chrono::steady_clock;
  using IndexPointer = std::shared_ptr<const SampleIndex>;

  // What was found at one place.
  struct Listing {
    std::vector<SampleFile> files;  // playable or not
    SampleSetPointer set;           // null if none is
  };
  struct Result {
    SampleSetPointer set;
    std::vector<std::string> faults;
  };
  struct Memory {
    Result result;
    Clock::time_point lastUse;
  };

  IndexPointer readIndex();
  Result resolve(const SampleIndex& index, const std::string& name);
  std::shared_ptr<const Listing> listPlace(const std::string& name, const SamplePlace& place);
  void say(const std::vector<std::string>& faults);

  std::vector<SampleFolder> folders_;
  std::size_t maxFileBytes_;
  Notices& notices_;
  std::shared_ptr<SampleCache> cache_;
  std::atomic<bool> isStopped_ = false;

  mutable std::mutex mutex_;
  bool hasIndex_ = false;
  IndexPointer index_ = std::make_shared<SampleIndex>();
  std::map<std::string, std::shared_ptr<const Listing>> listings_;  // by path
  std::map<std::string, Memory> memories_;
  News news_;  // since the last refresh()
};

}  // namespace descant
