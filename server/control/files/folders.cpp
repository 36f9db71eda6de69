#include "control/files/folders.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>

#include "control/files/letter_case.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

namespace fs = std::filesystem;

// Leaves room for an extension and a draft's suffix within a file name's 255 bytes.
constexpr std::size_t kMaxNameBytes = 230;

constexpr std::array<std::string_view, 1> kPresetExtensions{".toml"};
constexpr std::array<std::string_view, 3> kWaveExtensions{".wav", ".wavetable", ".wt"};
constexpr std::array<std::string_view, 6> kSampleExtensions{".wav",  ".aif",  ".aiff",
                                                            ".aifc", ".flac", ".ogg"};
constexpr std::array<std::string_view, 2> kDx7Extensions{".syx", ".dx7"};
constexpr std::array<std::string_view, 1> kScaleExtensions{".scl"};
constexpr std::array<std::string_view, 1> kKeyMapExtensions{".kbm"};
constexpr std::array<std::string_view, 1> kRecordingExtensions{".wav"};

std::string_view environmentValue(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

bool hasControlCharacter(std::string_view text) {
  unsigned char previous = 0;
  for (const unsigned char byte : text) {
    if (byte < 0x20 || byte == 0x7F || (previous == 0xC2 && byte < 0xA0)) return true;
    previous = byte;
  }
  return false;
}

const char* faultOfName(std::string_view name) {
  if (name.empty()) return "is empty";
  if (name.size() > kMaxNameBytes) return "is longer than 230 bytes";
  if (name.find('/') != std::string_view::npos) return "has a slash";
  if (name.front() == '.') return "starts with a dot";
  if (!isValidUtf8(name)) return "is not UTF-8";
  return hasControlCharacter(name) ? "has a control character" : nullptr;
}

// A pipe or a device would stall the worker.
bool isPlainFile(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::set<std::string> fileNamesIn(const fs::path& folder, const FileKind& kind) {
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    const std::string_view stem = withoutExtension(name, kind);
    if (stem != name && !faultOfName(stem) && isPlainFile(entry->path())) names.insert(name);
  }
  return names;
}

}  // namespace

const FileKind kPresetFiles{"presets", kPresetExtensions};
const FileKind kSetupFiles{"setups", kPresetExtensions};
const FileKind kWaveFiles{"waves", kWaveExtensions};
const FileKind kSampleFiles{"samples", kSampleExtensions};
const FileKind kDx7Files{"dx7", kDx7Extensions};
const FileKind kScaleFiles{"tunings", kScaleExtensions};
const FileKind kKeyMapFiles{"tunings", kKeyMapExtensions};
const FileKind kRecordingFiles{"recordings", kRecordingExtensions};

fs::path defaultStateFolder() {
  if (const auto list = environmentValue("STATE_DIRECTORY"); !list.empty()) {
    return list.substr(0, list.find(':'));
  }
  if (const auto data = environmentValue("XDG_DATA_HOME"); data.starts_with('/')) {
    return fs::path(data) / "descant";
  }
  return fs::path(environmentValue("HOME")) / ".local/share/descant";
}

void checkStateFolder(const fs::path& folder) {
  std::error_code error;
  fs::path existing = folder;
  while (existing.has_relative_path() && !fs::exists(existing, error))
    existing = existing.parent_path();
  if (!fs::exists(existing, error) || fs::is_directory(existing, error)) return;
  throw BadInput("{}: the state cannot be kept there, since {} is not a folder",
                 printable(folder.string(), 400),
                 existing == folder ? "it" : printable(existing.string(), 400));
}

fs::path defaultFactoryFolder() {
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error);
  fs::path beside = fs::canonical(program.parent_path() / "../share/descant", error);
  if (error) return DESCANT_FACTORY_DIR;
  return beside;
}

void checkName(std::string_view name) {
  if (const char* fault = faultOfName(name)) {
    throw BadInput("the name '{}' {}", printable(name), fault);
  }
}

std::string_view withoutExtension(std::string_view name, const FileKind& kind) {
  const std::string lower = lowercase(name);
  for (const std::string_view extension : kind.extensions) {
    if (name.size() > extension.size() && lower.ends_with(extension)) {
      return name.substr(0, name.size() - extension.size());
    }
  }
  return name;
}

// A time of the last seconds is not trusted, as a second change may get the same one.
bool FolderWatch::hasChanged() {
  std::error_code isAbsent;
  const fs::file_time_type time = fs::last_write_time(folder_, isAbsent);
  if (time == settledAt_) return false;
  const auto now = fs::file_time_type::clock::now();
  const bool isRecent =
      time > now - std::chrono::seconds(3) && time < now + std::chrono::seconds(3);
  settledAt_ = isRecent ? std::nullopt : std::optional(time);
  return true;
}

std::optional<fs::path> Folders::find(const FileKind& kind, std::string_view name) const {
  const std::string_view stem = withoutExtension(name, kind);
  checkName(stem);
  std::optional<fs::path> inOtherCase;
  for (const fs::path& folder : {state / kind.folder, factory / kind.folder}) {
    if (stem != name && isPlainFile(folder / name)) return folder / name;
    for (const std::string_view extension : kind.extensions) {
      fs::path path = folder / std::string(name).append(extension);
      if (isPlainFile(path)) return path;
    }
    for (const std::string& file : fileNamesIn(folder, kind)) {
      const std::string_view fileStem = withoutExtension(file, kind);
      if (fileStem == name) return folder / file;
      if (!inOtherCase && foldCase(stem == name ? fileStem : file) == foldCase(name)) {
        inOtherCase = folder / file;
      }
    }
  }
  return inOtherCase;
}

std::vector<std::string> Folders::list(const FileKind& kind) const {
  std::set<std::string> names;
  for (const std::string& file : fileNames(kind)) names.emplace(withoutExtension(file, kind));
  return {names.begin(), names.end()};
}

std::set<std::string> Folders::fileNames(const FileKind& kind) const {
  std::set<std::string> names = fileNamesIn(state / kind.folder, kind);
  names.merge(fileNamesIn(factory / kind.folder, kind));
  return names;
}

}  // namespace descant
