// Where files are kept, and which names may reach them.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace descant {

// A subfolder, and the extensions of its files in lower case.
struct FileKind {
  std::string_view folder;
  std::span<const std::string_view> extensions;
};

extern const FileKind kPresetFiles;
extern const FileKind kSetupFiles;
extern const FileKind kWaveFiles;
extern const FileKind kSampleFiles;
extern const FileKind kDx7Files;
extern const FileKind kScaleFiles;
extern const FileKind kKeyMapFiles;
extern const FileKind kRecordingFiles;

// Systemd's STATE_DIRECTORY, else descant under XDG_DATA_HOME or ~/.local/share.
std::filesystem::path defaultStateFolder();

// Throws BadInput if it is no folder and cannot become one, because a file is in the way.
void checkStateFolder(const std::filesystem::path& folder);

// ../share/descant from the running program, else where the build would install it.
std::filesystem::path defaultFactoryFolder();

// Throws BadInput unless the name is UTF-8 without a slash, control character or leading dot.
void checkName(std::string_view name);

std::string_view withoutExtension(std::string_view name, const FileKind& kind);

// Tells whether a folder's entries may have changed. One thread at a time.
class FolderWatch {
 public:
  explicit FolderWatch(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // Since the last call. True the first time.
  bool hasChanged();

 private:
  std::filesystem::path folder_;
  std::optional<std::filesystem::file_time_type> settledAt_;
};

// Neither has to exist. The state folder's files shadow the factory's.
struct Folders {
  std::filesystem::path state = defaultStateFolder();
  std::filesystem::path factory = defaultFactoryFolder();
  std::vector<std::filesystem::path> samples;  // of sets, after samples/ in the state folder

  // By bare name, with or without an extension; in another letter case if there is no exact match.
  // Throws BadInput for a name that checkName() refuses.
  std::optional<std::filesystem::path> find(const FileKind& kind, std::string_view name) const;

  // Sorted, without extensions.
  std::vector<std::string> list(const FileKind& kind) const;

  // With them.
  std::set<std::string> fileNames(const FileKind& kind) const;
};

}  // namespace descant
