// The files of the state folder that may come and go over the network: their names, their limits
// and their readers. Any thread. Everything throws BadInput.
#pragma once

#include <cstdint>

#include "control/files/folders.h"
#include "protocol/bad_input.h"

namespace descant {

struct PresetLookup;

struct NoSuchFile : BadInput {
  using BadInput::BadInput;
};
struct FileTooLarge : BadInput {
  using BadInput::BadInput;
};
struct DiskFull : BadInput {
  using BadInput::BadInput;
};

inline constexpr std::string_view kBankFile = "bank.toml", kStateFile = "state.toml";

// What a file is checked with.
struct FileChecks {
  const PresetLookup& lookup;
  std::size_t sampleBytes;  // as SampleOptions::fileBytes()
};

struct StoredFile {
  // "KIND/NAME" or "samples/SET/FILE".
  static StoredFile at(std::string_view path);
  // The same, or one of the files at the top of the folder, which only a backup holds.
  static StoredFile inBackup(std::string_view path);

  void checkSize(std::uint64_t bytes) const;
  // Slow: has the reader of its kind read `content`. What that names need not exist yet.
  void check(const std::filesystem::path& content, const FileChecks& checks) const;

  std::string path;                // within the state folder
  const FileKind* kind = nullptr;  // null at its top
};

// Those that a backup holds, and then recordings.
std::span<const std::string_view> storedFolders();

}  // namespace descant
