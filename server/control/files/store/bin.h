// Where removed and replaced files wait: bin/ID/PATH in the state folder. Slow, and for one thread
// at a time. Throws std::filesystem::filesystem_error.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace descant {

struct BinEntry {
  std::string id;
  std::string path;  // where it was, within the state folder
  std::uint64_t size = 0;
  std::filesystem::file_time_type removed;
};

class Bin {
 public:
  static constexpr std::uint64_t kMaxBytes = std::uint64_t{256} << 20;
  static constexpr std::size_t kMaxEntries = 1000;

  explicit Bin(std::filesystem::path stateFolder) : state_(std::move(stateFolder)) {}

  std::vector<BinEntry> list() const;  // the newest first
  std::filesystem::path contentOf(const BinEntry& entry) const;

  // As linkOrCopy(), so the file may then be removed or replaced, but never written to.
  BinEntry add(const std::string& path, const std::filesystem::path& content);
  void drop(const BinEntry& entry);
  // Drops the oldest that are over a limit. The newest stays, however large.
  void trim();

 private:
  std::filesystem::path state_;
  std::uint64_t lastId_ = 0;
};

}  // namespace descant
