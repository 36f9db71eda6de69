// Adds, replaces and removes the user's files, so that a failure changes nothing and what goes can
// be had back. Any thread; slow. Everything throws BadInput.
#pragma once

#include <atomic>
#include <mutex>

#include "control/feedback/notices.h"
#include "control/files/presets/preset_library.h"
#include "control/files/store/bin.h"
#include "control/files/store/staging.h"
#include "control/model/model.h"

namespace descant {

struct ListedFile {
  std::string name;  // within its kind's folder
  std::uint64_t size = 0;
  std::filesystem::file_time_type modified;
};

class FileStore {
 public:
  FileStore(const Folders& folders, const SampleOptions& samples, PresetLibrary& presets,
            Notices& notices)
      : folders_(folders),
        sampleBytes_(samples.fileBytes()),
        presets_(presets),
        notices_(notices),
        bin_(folders.state) {}

  const std::filesystem::path& folder() const { return folders_.state; }
  PresetLookup lookup() const { return presets_.lookup(); }
  Notices& notices() const { return notices_; }

  // By name. Those that StoredFile would refuse are left out.
  std::vector<ListedFile> list(std::string_view kindFolder) const;
  // The user's, or else the factory's.
  std::filesystem::path find(const StoredFile& file) const;

  // A backup may go to a machine with another limit on the samples' memory, so it ignores this
  // one's.
  void check(const StoredFile& file, const std::filesystem::path& content, bool isInBackup) const;
  // Takes files that have been checked out of the staging folder.
  void install(const Staging& staging, std::span<const StoredFile> files);
  // What the daemon has written itself. The last version also stays, as NAME.bak.
  void save(const FileKind& kind, const std::string& fileName, std::string_view content);

  void remove(const StoredFile& file);
  // As Folders::find() takes a name. `noun` is for an error.
  void removeByName(const FileKind& kind, std::string_view noun, const std::string& name);

  // As if it had been removed from `path`.
  void addToBin(const std::string& path, const std::filesystem::path& content);
  std::vector<BinEntry> listBin();
  // What is in its place goes to the bin.
  void restore(const std::string& id);
  void emptyBin();

  // The state of a backup that has been restored waits here for the control thread.
  void offerState(SetupPointer state);
  SetupPointer takeState();
  // The daemon is about to stop, so long jobs give up. Not slow.
  void stop() { isStopped_ = true; }
  bool isStopped() const { return isStopped_; }

 private:
  template <class Change>
  void change(Change steps);
  // Files, and where their new contents are.
  using Contents = std::vector<std::pair<StoredFile, std::filesystem::path>>;

  void checkPlace(const StoredFile& file) const;
  void replace(const Contents& contents);
  void forgetSounds(const StoredFile& file);

  const Folders& folders_;
  std::size_t sampleBytes_;
  PresetLibrary& presets_;
  Notices& notices_;
  std::atomic<bool> isStopped_ = false;
  std::mutex stateMutex_;
  SetupPointer state_;
  std::mutex mutex_;
  Bin bin_;
};

}  // namespace descant
