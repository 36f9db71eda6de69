#include "io/files/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <random>
#include <system_error>

#include "protocol/bad_input.h"

namespace descant {

namespace {

bool isStandardOutput(const struct stat& file) {
  struct stat output {};
  return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev &&
         output.st_ino == file.st_ino;
}

// A link stays a link, even one to a file that is not there yet.
std::filesystem::path followLinks(std::filesystem::path path) {
  std::error_code error;
  while (std::filesystem::is_symlink(path, error)) {
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::filesystem::path& path)
    : name_(path == "-" ? "standard output" : path.string()) {
  if (path.empty()) throw BadInput("the output has no name");
  struct stat existing {};
  const bool exists = path != "-" && stat(path.c_str(), &existing) == 0;
  if (path == "-" || (exists && isStandardOutput(existing))) {
    if (isatty(STDOUT_FILENO)) {
      throw BadInput("standard output is a terminal; pipe it into an engine or name a file");
    }
    file_ = Descriptor(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  } else if (exists && !S_ISREG(existing.st_mode)) {
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
  } else {
    check(exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT);
    target_ = followLinks(std::filesystem::absolute(path));
    openDraft();
    if (exists && file_) fchmod(file_.number(), existing.st_mode & 0777);
  }
  check(static_cast<bool>(file_));
}

// Where the file system allows, the draft has no name, so that not even a kill leaves it behind.
void OutputFile::openDraft() {
  draft_ = target_.parent_path() / fmt::format(".descant-{:08x}", std::random_device()());
  if (access("/proc/self/fd", F_OK) == 0) {
    file_ = Descriptor(open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    if (file_) return;
  }
  file_ = Descriptor(open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666));
  isDraftNamed_ = static_cast<bool>(file_);
}

OutputFile::~OutputFile() {
  if (isDraftNamed_) unlink(draft_.c_str());
}

void OutputFile::append(std::span<const std::uint8_t> bytes) {
  check(file_.write(bytes) == bytes.size());
}

void OutputFile::revise(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
  if (!target_.empty()) check(file_.overwrite(offset, bytes));
}

void OutputFile::commit() {
  if (target_.empty()) return;
  if (!isDraftNamed_) {
    const std::string self = fmt::format("/proc/self/fd/{}", file_.number());
    check(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) == 0);
    isDraftNamed_ = true;
  }
  check(rename(draft_.c_str(), target_.c_str()) == 0);
  isDraftNamed_ = false;
}

void OutputFile::check(bool succeeded) const {
  if (succeeded) return;
  throw BadInput("{}: cannot write: {}", name_, std::generic_category().message(errno));
}

}  // namespace descant
