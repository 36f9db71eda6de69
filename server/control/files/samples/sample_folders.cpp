#include "control/files/samples/sample_folders.h"

#include <algorithm>
#include <cstdlib>

#include "control/files/folders.h"
#include "control/files/letter_case.h"
#include "control/files/samples/sample_options.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

struct FolderEntry {
  bool isFile = false;
  std::string name;

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the comparison for a pointer
  auto operator<=>(const FolderEntry&) const = default;
};

// Subfolders, then sound files, each in byte order.
std::vector<FolderEntry> sampleEntriesOf(const std::filesystem::path& folder) {
  std::vector<FolderEntry> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    std::string name = entry->path().filename();
    if (name.starts_with('.')) continue;
    std::error_code isBrokenLink;
    const bool isFile = !entry->is_directory(isBrokenLink);
    if (!isFile || withoutExtension(name, kSampleFiles) != name) {
      entries.push_back({isFile, std::move(name)});
    }
  }
  if (error) {
    throw BadInput("{}: cannot read this folder of samples: {}", folder.string(), error.message());
  }
  std::ranges::sort(entries);
  return entries;
}

void addSampleFolder(SampleIndex& index, const SampleFolder& folder) {
  for (const auto& [isFile, name] : sampleEntriesOf(folder.path)) {
    const std::string set(isFile ? withoutExtension(name, kSampleFiles) : name);
    try {
      checkName(set);
      index.namesByFolded.emplace(foldCase(set), set);
      index.places[set].push_back({folder.path / name, !isFile, folder.isUsual});
    } catch (const BadInput& error) {
      index.faults.push_back(
          fmt::format("{}: a set is left out, as {}", folder.path.string(), error.what()));
    }
  }
}

}  // namespace

std::vector<std::filesystem::path> usualSampleFolders() {
  const std::filesystem::path quark = "SuperCollider/downloaded-quarks/Dirt-Samples";
  std::vector<std::filesystem::path> folders;
  const char* data = std::getenv("XDG_DATA_HOME");
  const char* home = std::getenv("HOME");
  if (data != nullptr && *data == '/') {
    folders.push_back(data / quark);
  } else if (home != nullptr) {
    folders.push_back(std::filesystem::path(home) / ".local/share" / quark);
  }
  folders.emplace_back("/usr/share/sonic-pi/samples");
  return folders;
}

SampleIndex indexSampleFolders(const std::vector<SampleFolder>& folders) {
  SampleIndex index;
  for (const SampleFolder& folder : folders) {
    try {
      std::error_code ignored;
      if (folder.mustExist || exists(folder.path, ignored)) addSampleFolder(index, folder);
    } catch (const BadInput& error) {
      index.faults.emplace_back(error.what());
    }
  }
  return index;
}

std::vector<std::filesystem::path> sampleFilesAt(const SamplePlace& place) {
  if (!place.isFolder) return {place.path};
  std::vector<std::filesystem::path> files;
  for (const auto& [isFile, name] : sampleEntriesOf(place.path)) {
    if (isFile) files.push_back(place.path / name);
  }
  return files;
}

}  // namespace descant
