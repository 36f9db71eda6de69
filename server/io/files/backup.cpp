#include "io/files/backup.h"

#include <archive.h>
#include <archive_entry.h>
#include <sys/stat.h>
#include <zlib.h>

#include <algorithm>
#include <clocale>

#include "control/files/presets/favourites.h"
#include "control/files/state/setup_file.h"
#include "control/files/state/state_file.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kArchiveBlockBytes = 64 << 10;

// libarchive gives names in the encoding of the thread's locale.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(own_)) {}
  ~Utf8Locale() {
    uselocale(before_);
    if (own_ != nullptr) freelocale(own_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t own_, before_;
};

[[noreturn]] void failAsDamaged(archive* reader) {
  const char* cause = archive_error_string(reader);
  throw BadInput("this is no backup, or a damaged one: {}",
                 printable(cause != nullptr ? cause : "it is cut short", 200));
}

void checkNotStopped(const FileStore& store) {
  if (store.isStopped()) throw BadInput("the daemon is stopping");
}

// libarchive passes over gzip's checksum, and takes the end of the file for that of a tar. zlib
// reads a file without gzip as it is.
void checkTarIsWhole(const FileStore& store, const std::filesystem::path& path) {
  constexpr std::uint64_t kMostBytes = kMaxBackupBytes + 4096 * kMaxBackupEntries;
  constexpr std::uint64_t kEndBytes = 1024;  // of zeros
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rbe"), gzclose);
  if (!file) throw BadInput("the backup cannot be read");
  std::string block(kArchiveBlockBytes, '\0');
  std::uint64_t bytes = 0, zeros = 0;
  for (int count = 0; (count = gzread(file.get(), block.data(), block.size())) > 0;) {
    const std::size_t last = block.find_last_not_of('\0', count - 1);
    zeros = last == std::string::npos ? zeros + count : count - 1 - last;
    bytes += count;
    if (bytes > kMostBytes)
      throw FileTooLarge("the backup unpacks to over {} GiB", kMaxBackupBytes >> 30);
    checkNotStopped(store);
  }
  int error = Z_OK;
  gzerror(file.get(), &error);
  if (error == Z_DATA_ERROR) throw BadInput("the backup is damaged: its checksum is wrong");
  if (error != Z_OK || zeros < kEndBytes) throw BadInput("the backup is cut short");
}

// Returns how many bytes it has.
std::uint64_t unpack(archive* reader, const StoredFile& file, Staging& staging,
                     std::uint64_t bytesBefore) {
  std::vector<std::uint8_t> block(kArchiveBlockBytes);
  staging.open(file.path);
  while (const la_ssize_t count = archive_read_data(reader, block.data(), block.size())) {
    if (count < 0) failAsDamaged(reader);
    file.checkSize(staging.written() + count);
    if (bytesBefore + staging.written() + count > kMaxBackupBytes) {
      throw FileTooLarge("the backup unpacks to over {} GiB", kMaxBackupBytes >> 30);
    }
    staging.write(std::span(block).first(count));
  }
  staging.close();
  return staging.written();
}

// Nothing for a folder, or for what a Mac adds to an archive.
std::optional<StoredFile> storedFileOf(archive_entry* entry) {
  const char* name = archive_entry_pathname(entry);
  if (name == nullptr) throw BadInput("the backup has an entry whose name cannot be read");
  std::string_view path = name;
  if (path.starts_with("./")) path.remove_prefix(2);
  const std::string_view leaf = path.substr(path.rfind('/') + 1);
  if (archive_entry_filetype(entry) == AE_IFDIR || leaf.starts_with("._") || leaf == ".DS_Store") {
    return std::nullopt;
  }
  if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr) {
    throw BadInput("'{}' is a link or a device, which no backup holds", printable(path));
  }
  // One that was unpacked and packed again may have a folder around it all.
  const std::string_view top = path.substr(0, path.find('/'));
  if (top != path && !top.empty() && top[0] != '.' &&
      std::ranges::count(storedFolders(), top) == 0) {
    path.remove_prefix(top.size() + 1);
  }
  StoredFile file = StoredFile::inBackup(path);
  file.checkSize(std::max<la_int64_t>(archive_entry_size(entry), 0));
  return file;
}

}  // namespace

BackupWriter::BackupWriter(FileStore& store, const Model& model)
    : store_(store), archive_(archive_write_new(), archive_write_free) {
  for (const std::string_view name : {kBankFile, kFavouritesFile}) {
    std::error_code ignored;
    if (is_regular_file(store.folder() / name, ignored)) waiting_.push_back({std::string(name)});
  }
  for (const std::string_view folder : storedFolders()) {
    if (folder == kRecordingFiles.folder) continue;
    for (const ListedFile& file : store.list(folder)) {
      waiting_.push_back(StoredFile::at(fmt::format("{}/{}", folder, file.name)));
    }
  }
  std::ranges::reverse(waiting_);

  const auto write = [](archive*, void* output, const void* bytes, std::size_t size) {
    static_cast<std::string*>(output)->append(static_cast<const char*>(bytes), size);
    return static_cast<la_ssize_t>(size);
  };
  // GNU's format keeps the bytes of a name, however long.
  check(archive_write_set_format_gnutar(archive_.get()) == ARCHIVE_OK &&
        archive_write_add_filter_gzip(archive_.get()) == ARCHIVE_OK &&
        archive_write_set_options(archive_.get(), "gzip:compression-level=1") == ARCHIVE_OK &&
        archive_write_set_bytes_in_last_block(archive_.get(), 1) == ARCHIVE_OK &&
        archive_write_open(archive_.get(), &output_, nullptr, write, nullptr) == ARCHIVE_OK);
  const std::string state = writeStateFile(model);
  addHeader(std::string(kStateFile), state.size(), std::time(nullptr));
  addContent(state);
}

void BackupWriter::check(bool succeeded) const {
  if (succeeded) return;
  const char* cause = archive_error_string(archive_.get());
  throw BadInput("cannot make the backup: {}", cause != nullptr ? cause : "a file cannot be read");
}

void BackupWriter::addHeader(const std::string& path, std::uint64_t size, std::time_t modified) {
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       archive_entry_free);
  archive_entry_set_pathname(entry.get(), path.c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
  archive_entry_set_size(entry.get(), static_cast<la_int64_t>(size));
  archive_entry_set_mtime(entry.get(), modified, 0);
  check(archive_write_header(archive_.get(), entry.get()) == ARCHIVE_OK);
}

void BackupWriter::addContent(std::string_view bytes) {
  check(archive_write_data(archive_.get(), bytes.data(), bytes.size()) >= 0);
}

void BackupWriter::beginFile(const StoredFile& file) {
  const std::filesystem::path path = store_.folder() / file.path;
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return;  // it has been removed meanwhile
  try {
    file.checkSize(status.st_size);
    store_.check(file, path, true);
  } catch (const BadInput& error) {
    const std::string text = fmt::format("left out of the backup: {}", error.what());
    return store_.notices().once("/backup", text, text);
  }
  file_.open(path, std::ios::binary);
  check(file_.is_open());
  addHeader(file.path, status.st_size, status.st_mtime);
}

std::string BackupWriter::nextPiece() {
  std::string block(kArchiveBlockBytes, '\0');
  while (archive_ && output_.size() < kArchiveBlockBytes) {
    if (file_.is_open()) {
      file_.read(block.data(), std::ssize(block));
      check(!file_.bad());
      if (file_.gcount() > 0) addContent(std::string_view(block).substr(0, file_.gcount()));
      if (file_.eof()) file_.close();
    } else if (!waiting_.empty()) {
      beginFile(waiting_.back());
      waiting_.pop_back();
    } else {
      check(archive_write_close(archive_.get()) == ARCHIVE_OK);
      archive_.reset();
    }
  }
  return std::exchange(output_, {});
}

void restoreBackup(FileStore& store, const std::filesystem::path& file, const Model& present) {
  const Utf8Locale locale;
  const ArchivePointer reader(archive_read_new(), archive_read_free);
  archive_read_support_filter_gzip(reader.get());
  archive_read_support_format_tar(reader.get());
  archive_read_support_format_zip(reader.get());
  if (archive_read_open_filename(reader.get(), file.c_str(), kArchiveBlockBytes) != ARCHIVE_OK) {
    failAsDamaged(reader.get());
  }

  Staging staging(store.folder());
  std::map<std::string, StoredFile> files;
  std::uint64_t bytes = 0;
  archive_entry* entry = nullptr;
  for (std::size_t count = 0;; ++count) {
    const int result = archive_read_next_header(reader.get(), &entry);
    if (result == ARCHIVE_EOF) break;
    if (result < ARCHIVE_WARN || result == ARCHIVE_RETRY) failAsDamaged(reader.get());
    if (count == 0 &&
        (archive_format(reader.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR) {
      checkTarIsWhole(store, file);
    }
    checkNotStopped(store);
    if (count == kMaxBackupEntries) throw FileTooLarge("the backup has over {} entries", count);
    const std::optional<StoredFile> stored = storedFileOf(entry);
    if (stored) {
      bytes += unpack(reader.get(), *stored, staging, bytes);
      store.check(*stored, staging.pathOf(stored->path), true);
      files[stored->path] = *stored;
    } else if (archive_entry_size(entry) > std::int64_t{kMaxPresetBytes}) {
      throw FileTooLarge("the backup has an entry that is neither small nor a file of Descant's");
    }
  }
  if (files.empty()) throw BadInput("the backup is empty");

  const bool hasState = files.erase(std::string(kStateFile)) > 0;
  std::vector<StoredFile> others;
  others.reserve(files.size());
  for (const auto& [path, stored] : files) others.push_back(stored);
  constexpr std::string_view kPresent = "present";
  if (hasState) {
    staging.open(kPresent);
    staging.write(asBytes(writeStateFile(present)));
    staging.close();
  }
  store.install(staging, others);
  if (!hasState) return;
  store.addToBin("setups/before_restore.toml", staging.pathOf(kPresent));
  store.offerState(readSetupFile(staging.pathOf(kStateFile), store.lookup()));
}

}  // namespace descant
