#include "control/files/store/bin.h"

#include <algorithm>
#include <cstdlib>

namespace descant {
namespace {

constexpr const char* kBinFolder = "bin";

std::uint64_t numberOfEntry(const std::string& id) {
  return std::strtoull(id.c_str(), nullptr, 10);
}

}  // namespace

// Entries are numbered and not dated, since a Pi has no clock of its own.
std::vector<BinEntry> Bin::list() const {
  std::vector<BinEntry> entries;
  std::error_code ignored;
  for (const auto& place : std::filesystem::directory_iterator(state_ / kBinFolder, ignored)) {
    const std::string id = place.path().filename();
    if (id != std::to_string(numberOfEntry(id))) continue;
    for (const auto& file : std::filesystem::recursive_directory_iterator(place, ignored)) {
      if (!file.is_regular_file(ignored)) continue;
      entries.push_back(
          {id, file.path().lexically_relative(place), file.file_size(), place.last_write_time()});
      break;
    }
  }
  std::ranges::sort(entries, std::greater(),
                    [](const BinEntry& entry) { return numberOfEntry(entry.id); });
  return entries;
}

std::filesystem::path Bin::contentOf(const BinEntry& entry) const {
  return state_ / kBinFolder / entry.id / entry.path;
}

std::filesystem::path Bin::makePlace(const std::string& path) {
  if (lastId_ == 0) {
    for (const BinEntry& entry : list()) lastId_ = std::max(lastId_, numberOfEntry(entry.id));
  }
  std::filesystem::path folder;
  do {
    folder = state_ / kBinFolder / std::to_string(++lastId_);
  } while (!create_directories(folder));
  create_directories((folder / path).parent_path());
  return folder / path;
}

void Bin::moveIn(const std::string& path) {
  std::filesystem::rename(state_ / path, makePlace(path));
}

void Bin::copyIn(const std::string& path, const std::filesystem::path& content) {
  const std::filesystem::path place = makePlace(path);
  std::error_code lacksLinks;
  create_hard_link(canonical(content), place, lacksLinks);
  if (lacksLinks) copy_file(content, place);
}

void Bin::drop(const BinEntry& entry) { remove_all(state_ / kBinFolder / entry.id); }

// One that is larger than the whole bin does not push the others out.
void Bin::trim() {
  std::uint64_t bytes = 0;
  std::size_t count = 0;
  for (const BinEntry& entry : list()) {
    const bool fits = entry.size <= kMaxBytes;
    if (fits) bytes += entry.size;
    if (++count > 1 && (!fits || bytes > kMaxBytes || count > kMaxEntries)) drop(entry);
  }
}

}  // namespace descant
