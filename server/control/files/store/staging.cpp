#include "control/files/store/staging.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdlib>

#include "control/files/store/disk.h"

namespace descant {
namespace {

constexpr std::string_view kStagingPrefix = ".upload-";

// -1 if another has it.
int lockStagingFolder(const std::filesystem::path& folder) {
  const int number = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (number < 0 || flock(number, LOCK_EX | LOCK_NB) == 0) return number;
  ::close(number);
  return -1;
}

}  // namespace

void Staging::removeOrphans(const std::filesystem::path& stateFolder) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(stateFolder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with(kStagingPrefix)) continue;
    const int lock = lockStagingFolder(entry->path());
    if (lock < 0) continue;
    std::error_code ignored;
    remove_all(entry->path(), ignored);
    ::close(lock);
  }
}

Staging::Staging(const std::filesystem::path& stateFolder) {
  std::error_code ignored;
  create_directories(stateFolder, ignored);
  std::string name = stateFolder / fmt::format("{}XXXXXX", kStagingPrefix);
  check(mkdtemp(name.data()) != nullptr);
  folder_ = name;
  lock_ = lockStagingFolder(folder_);
}

Staging::~Staging() {
  if (file_ >= 0) ::close(file_);
  std::error_code ignored;
  remove_all(folder_, ignored);
  if (lock_ >= 0) ::close(lock_);
}

void Staging::check(bool succeeded) const {
  if (succeeded) return;
  const int error = errno;
  const std::string cause = std::generic_category().message(error);
  if (error == ENOSPC || error == EDQUOT) throw DiskFull("{}", cause);
  throw BadInput("cannot write in the state folder: {}", cause);
}

void Staging::checkRoom(std::uint64_t bytes) const {
  if (!hasRoomOnDisk(folder_, bytes)) throw DiskFull("{}", kDiskIsFull);
}

void Staging::open(std::string_view path) {
  std::error_code ignored;
  create_directories(pathOf(path).parent_path(), ignored);
  file_ = ::open(pathOf(path).c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  check(file_ >= 0);
  written_ = 0;
}

void Staging::write(Bytes bytes) {
  checkRoom(bytes.size());
  written_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t count = ::write(file_, bytes.data(), bytes.size());
    check(count >= 0 || errno == EINTR);
    if (count > 0) bytes = bytes.subspan(count);
  }
}

void Staging::close() {
  check(fsync(file_) == 0);
  check(::close(std::exchange(file_, -1)) == 0);
}

}  // namespace descant
