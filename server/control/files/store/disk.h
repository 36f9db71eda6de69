// The disk that holds the state folder. Any thread.
#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>

#include "protocol/text/atomic_save.h"

namespace descant {

inline constexpr const char* kDiskIsFull =
    "No space left on device, but for what the saved state needs";

// Gives a file that is never written to again a second name, or on another disk a copy. Throws
// std::filesystem::filesystem_error.
inline void linkOrCopy(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code cannotLink;
  create_hard_link(canonical(from), to, cannotLink);
  if (!cannotLink) return;
  copy_file(from, to);
  syncFile(to);
}

// Uploads and recordings leave 64 MiB free, or a twentieth of a small disk.
inline bool hasRoomOnDisk(const std::filesystem::path& folder, std::uint64_t bytes) {
  std::error_code error;
  const std::filesystem::space_info disk = std::filesystem::space(folder, error);
  if (error || disk.capacity == 0) return true;  // then writing will tell
  const std::uint64_t reserve = std::min<std::uint64_t>(64 << 20, disk.capacity / 20);
  return disk.available >= reserve && disk.available - reserve >= bytes;
}

}  // namespace descant
