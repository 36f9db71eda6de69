#include "protocol/text/atomic_save.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>

#include "protocol/bad_input.h"

namespace descant {
namespace {

void checkCall(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

// A hidden file beside the target, removed again unless it has taken the target's place.
class Draft {
 public:
  Draft(std::filesystem::path target, std::string_view text) : target_(std::move(target)) {
    path_ = target_.parent_path() / fmt::format(".{}.{}", target_.filename().string(), gettid());
    unlink(path_.c_str());
    const int file = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    checkCall(file >= 0);
    int error = 0;
    while (!text.empty() && error == 0) {
      const ssize_t written = write(file, text.data(), text.size());
      if (written >= 0) text.remove_prefix(written);
      if (written < 0 && errno != EINTR) error = errno;
    }
    if (error == 0 && fsync(file) != 0) error = errno;
    if (close(file) != 0 && error == 0) error = errno;
    if (error == 0) return;
    unlink(path_.c_str());
    throw std::system_error(error, std::generic_category());
  }
  ~Draft() { unlink(path_.c_str()); }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  void commit() { checkCall(rename(path_.c_str(), target_.c_str()) == 0); }

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
};

// Saving the same text twice must not cost the version before it.
void backUp(const std::filesystem::path& path, std::string_view newText) {
  if (!std::filesystem::is_regular_file(path)) return;
  const std::ifstream file(path, std::ios::binary);
  checkCall(file.is_open());
  std::ostringstream old;
  old << file.rdbuf();
  if (old.view() != newText) Draft(path.string() + ".bak", old.view()).commit();
}

}  // namespace

// Not every file system can, and the file is whole either way.
void syncFile(const std::filesystem::path& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return;
  fsync(file);
  close(file);
}

void saveAtomically(const std::filesystem::path& path, std::string_view text, Backup backup) {
  try {
    std::filesystem::create_directories(path.parent_path());
    Draft draft(path, text);
    if (backup == Backup::KeepLast) backUp(path, text);
    draft.commit();
    syncFile(path.parent_path());
  } catch (const std::system_error& error) {
    throw BadInput("{}: cannot save: {}", path.string(), error.code().message());
  }
}

}  // namespace descant
