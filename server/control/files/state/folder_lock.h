// An advisory lock on a folder, which keeps two daemons from saving their state in one place. The
// kernel drops it when its holder ends, however that happens, so there is no stale lock to clear.
#pragma once

#include <filesystem>

namespace descant {

class FolderLock {
 public:
  // Creates the folder if need be, and never waits.
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  // Whether another holder had it.
  bool wasRefused() const { return wasRefused_; }

  // False if the folder could not be opened, or the path leads to another one by now.
  bool isOn(const std::filesystem::path& folder) const;

 private:
  int descriptor_ = -1;
  bool wasRefused_ = false;
};

}  // namespace descant
