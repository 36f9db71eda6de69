#include "control/files/store/bin.h"

#include <algorithm>
#include <cstdlib>

#include "control/files/store/disk.h"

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

BinEntry Bin::add(const std::string& path, const std::filesystem::path& content) {
  if (lastId_ == 0) {
    for (const BinEntry& entry : list()) lastId_ = std::max(lastId_, numberOfEntry(entry.id));
  }
  BinEntry entry{.path = path};
  do {
    entry.id = std::to_string(++lastId_);
  } while (!create_directories(state_ / kBinFolder / entry.id));
  try {
    create_directories(contentOf(entry).parent_path());
    linkOrCopy(content, contentOf(entry));
  } catch (const std::filesystem::filesystem_error&) {
    drop(entry);
    throw;
  }
  return entry;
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
