// One archive of the user's files and the present state, and its way back. Slow, and for one thread
// at a time. Everything throws BadInput.
#pragma once

#include <fstream>
#include <memory>

#include "control/files/store/file_store.h"
#include "control/model/model.h"

struct archive;  // NOLINT(readability-identifier-naming)

namespace descant {

// Both of an archive, and of what it unpacks to.
inline constexpr std::uint64_t kMaxBackupBytes = std::uint64_t{8} << 30;
inline constexpr std::size_t kMaxBackupEntries = 50000;

using ArchivePointer = std::unique_ptr<archive, int (*)(archive*)>;

// A .tar.gz, made piece by piece so that it needs no room on the disk. A file that could not be
// restored is left out, with a notice.
class BackupWriter {
 public:
  BackupWriter(FileStore& store, const Model& model);

  // Empty at the end.
  std::string nextPiece();

 private:
  void addHeader(const std::string& path, std::uint64_t size, std::time_t modified);
  void addContent(std::string_view bytes);
  void beginFile(const StoredFile& file);
  void check(bool succeeded) const;

  FileStore& store_;
  std::vector<StoredFile> waiting_;  // the next is the last
  std::ifstream file_;
  std::string output_;
  ArchivePointer archive_;  // null once it has ended
};

// From a tar, maybe with gzip, or a zip. Nothing changes unless every entry is good. Files that the
// archive lacks stay. Its state, if it has one, waits in the store; the `present` one then goes to
// the bin, as a set-up.
void restoreBackup(FileStore& store, const std::filesystem::path& file, const Model& present);

}  // namespace descant
