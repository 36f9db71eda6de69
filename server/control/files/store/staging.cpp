#include "control/files/store/staging.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "control/files/store/disk.h"

namespace descant {
namespace {

constexpr std::string_view kStagingPrefix = ".upload-";

// Each names its process, which a crash or a power cut may have ended.
void removeOrphans(const std::filesystem::path& stateFolder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(stateFolder, ignored)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(kStagingPrefix)) continue;
    const auto owner = static_cast<pid_t>(std::strtol(&name[kStagingPrefix.size()], nullptr, 10));
    if (owner > 0 && kill(owner, 0) != 0) remove_all(entry.path(), ignored);
  }
}

}  // namespace

Staging::Staging(const std::filesystem::path& stateFolder) {
  std::error_code ignored;
  create_directories(stateFolder, ignored);
  removeOrphans(stateFolder);
  std::string name = stateFolder / fmt::format("{}{}-XXXXXX", kStagingPrefix, getpid());
  check(mkdtemp(name.data()) != nullptr);
  folder_ = name;
}

Staging::~Staging() {
  if (file_ >= 0) ::close(file_);
  std::error_code ignored;
  remove_all(folder_, ignored);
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
