#include "control/files/store/file_store.h"

#include <algorithm>
#include <fstream>

#include "control/files/store/disk.h"
#include "control/model/values.h"
#include "protocol/text/atomic_save.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

bool isStoredPlainFile(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_regular_file(path, ignored);
}

bool haveSameContent(const std::filesystem::path& one, const std::filesystem::path& other) {
  if (file_size(one) != file_size(other)) return false;
  std::ifstream first(one, std::ios::binary), second(other, std::ios::binary);
  using Byte = std::istreambuf_iterator<char>;
  return first && second && std::equal(Byte(first), Byte(), Byte(second), Byte());
}

void listFolder(const std::filesystem::path& state, const std::string& folder, bool entersSets,
                std::vector<ListedFile>& files) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(state / folder, ignored)) {
    const std::string path = fmt::format("{}/{}", folder, entry.path().filename().string());
    if (entersSets && entry.is_directory(ignored)) listFolder(state, path, false, files);
    if (!entry.is_regular_file(ignored)) continue;
    try {
      StoredFile::at(path);
    } catch (const BadInput&) {
      continue;
    }
    files.push_back({path.substr(path.find('/') + 1), entry.file_size(ignored),
                     entry.last_write_time(ignored)});
  }
}

}  // namespace

template <class Change>
void FileStore::change(Change steps) {
  const std::lock_guard lock(mutex_);
  try {
    steps();
    bin_.trim();
  } catch (const std::filesystem::filesystem_error& error) {
    const std::string text = fmt::format("{}: {}", error.path1().string(), error.code().message());
    if (error.code() == std::errc::no_space_on_device) throw DiskFull("{}", text);
    throw BadInput("{}", text);
  }
}

std::vector<ListedFile> FileStore::list(std::string_view kindFolder) const {
  if (std::ranges::count(storedFolders(), kindFolder) == 0) StoredFile::at(kindFolder);  // throws
  std::vector<ListedFile> files;
  listFolder(folder(), std::string(kindFolder), kindFolder == kSampleFiles.folder, files);
  std::ranges::sort(files, {}, &ListedFile::name);
  return files;
}

std::filesystem::path FileStore::find(const StoredFile& file) const {
  for (const auto& root : {folders_.state, folders_.factory}) {
    if (isStoredPlainFile(root / file.path)) return root / file.path;
  }
  throw NoSuchFile("there is no {}", file.path);
}

void FileStore::check(const StoredFile& file, const std::filesystem::path& content,
                      bool isInBackup) const {
  const SampleOptions largest{SampleOptions::kMaxMegabytes};
  file.check(content,
             {presets_.lookupWithoutSamples(), isInBackup ? largest.fileBytes() : sampleBytes_});
}

void FileStore::checkPlace(const StoredFile& file) const {
  const std::filesystem::path target = folder() / file.path;
  checkStateFolder(target.parent_path());
  if (exists(target) && !isStoredPlainFile(target)) throw BadInput("{} is not a file", file.path);
}

void FileStore::forgetSounds(const StoredFile& file) {
  if (file.kind != &kPresetFiles) return;
  const std::string name = std::filesystem::path(file.path).stem();
  presets_.forget(name);
}

// All that needs room or another disk comes first, and can be undone. What is left is a rename
// within each file's own folder.
void FileStore::replace(const Contents& contents) {
  for (const auto& [file, content] : contents) checkPlace(file);
  Contents drafts;
  std::vector<BinEntry> binned;
  std::vector<std::filesystem::path> made;
  std::error_code ignored;
  try {
    for (const auto& [file, content] : contents) {
      const std::filesystem::path target = folder() / file.path;
      if (exists(target) && haveSameContent(target, content)) continue;
      if (exists(target)) binned.push_back(bin_.add(file.path, target));
      if (create_directories(target.parent_path())) made.push_back(target.parent_path());
      made.push_back(target.parent_path() / fmt::format(".draft-{}", drafts.size()));
      std::filesystem::remove(made.back(), ignored);
      linkOrCopy(content, made.back());
      drafts.emplace_back(file, made.back());
    }
  } catch (const std::filesystem::filesystem_error&) {
    for (; !made.empty(); made.pop_back()) std::filesystem::remove(made.back(), ignored);
    for (const BinEntry& entry : binned) bin_.drop(entry);
    throw;
  }

  std::set<std::filesystem::path> folders;
  for (const auto& [file, draft] : drafts) {
    std::filesystem::rename(draft, folder() / file.path);
    folders.insert(draft.parent_path());
    forgetSounds(file);
  }
  std::ranges::for_each(folders, syncFile);
}

void FileStore::install(const Staging& staging, std::span<const StoredFile> files) {
  Contents contents;
  for (const StoredFile& file : files) contents.emplace_back(file, staging.pathOf(file.path));
  change([&] { replace(contents); });
}

void FileStore::offerState(SetupPointer state) {
  const std::lock_guard lock(stateMutex_);
  state_ = std::move(state);
}

SetupPointer FileStore::takeState() {
  const std::lock_guard lock(stateMutex_);
  return std::exchange(state_, nullptr);
}

void FileStore::save(const FileKind& kind, const std::string& fileName, std::string_view content) {
  const std::string path = fmt::format("{}/{}", kind.folder, fileName);
  const std::filesystem::path target = folder() / path;
  change([&] {
    const bool replaces =
        isStoredPlainFile(target) &&
        (file_size(target) != content.size() || readFile(target, content.size()) != content);
    saveAtomically(target, content, Backup::KeepLast);
    if (replaces) bin_.add(path, target.string() + ".bak");
  });
}

void FileStore::remove(const StoredFile& file) {
  const std::filesystem::path target = folder() / file.path;
  if (find(file) != target) throw BadInput("{} is the factory's, and cannot be removed", file.path);
  change([&] {
    bin_.add(file.path, target);
    std::filesystem::remove(target);
    std::error_code isNotEmpty;
    if (std::ranges::count(file.path, '/') == 2 && !is_symlink(target.parent_path())) {
      std::filesystem::remove(target.parent_path(), isNotEmpty);
    }
    forgetSounds(file);
  });
}

void FileStore::removeByName(const FileKind& kind, std::string_view noun, const std::string& name) {
  const auto path = folders_.find(kind, name);
  if (!path) {
    throw BadInput("unknown {} '{}'{}", noun, printable(name),
                   didYouMean(name, folders_.list(kind)));
  }
  if (path->parent_path() != folder() / kind.folder) {
    throw BadInput("'{}' is a factory {}, which cannot be removed", printable(name), noun);
  }
  remove({fmt::format("{}/{}", kind.folder, path->filename().string()), &kind});
}

void FileStore::addToBin(const std::string& path, const std::filesystem::path& content) {
  change([&] { bin_.add(path, content); });
}

std::vector<BinEntry> FileStore::listBin() {
  std::vector<BinEntry> entries;
  change([&] { entries = bin_.list(); });
  return entries;
}

void FileStore::restore(const std::string& id) {
  change([&] {
    const std::vector<BinEntry> entries = bin_.list();
    const auto entry = std::ranges::find(entries, id, &BinEntry::id);
    if (entry == entries.end()) throw NoSuchFile("the bin has no entry '{}'", printable(id));
    const bool isAtTop = entry->path.find('/') == std::string::npos;
    const StoredFile file =
        isAtTop ? StoredFile::inBackup(entry->path) : StoredFile::at(entry->path);
    replace({{file, bin_.contentOf(*entry)}});
    bin_.drop(*entry);
  });
}

void FileStore::emptyBin() {
  change([&] {
    for (const BinEntry& entry : bin_.list()) bin_.drop(entry);
  });
}

}  // namespace descant
