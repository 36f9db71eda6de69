#include "control/files/store/stored_file.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "control/files/dx7/dx7_bank.h"
#include "control/files/presets/favourites.h"
#include "control/files/presets/program_map.h"
#include "control/files/samples/sample_file.h"
#include "control/files/state/setup_file.h"
#include "control/files/waves/wave_file.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::uint64_t kMaxSampleFileBytes = std::uint64_t{256} << 20;
constexpr std::uint64_t kMaxUploadedSetupBytes = std::uint64_t{16} << 20;

std::array<const FileKind*, 8> storedKinds() {
  return {&kPresetFiles, &kSetupFiles, &kSampleFiles, &kWaveFiles,
          &kDx7Files,    &kScaleFiles, &kKeyMapFiles, &kRecordingFiles};
}

void checkSample(const std::filesystem::path& content, std::size_t maxBytes) {
  const SampleFile file =
      inspectSampleFile(content, versionOfFile(content).value_or(FileVersion{}), maxBytes);
  if (file.isPlayable()) return;
  const std::size_t cause = file.fault.starts_with(kLeftOut) ? kLeftOut.size() : 0;
  throw BadInput("{}: {}", content.string(), file.fault.substr(cause));
}

void checkPreset(const std::filesystem::path& content, const PresetLookup& lookup) {
  Document document(readFile(content, kMaxPresetBytes), content.string(), kPresetFormat,
                    Document::BadEntries::SkipUnavailable);
  readPresetFile(document, failingAsUnavailable(lookup));
}

}  // namespace

std::span<const std::string_view> storedFolders() {
  static const std::array kFolders{kPresetFiles.folder,   kSetupFiles.folder, kSampleFiles.folder,
                                   kWaveFiles.folder,     kDx7Files.folder,   kScaleFiles.folder,
                                   kRecordingFiles.folder};
  return kFolders;
}

StoredFile StoredFile::at(std::string_view path) {
  const std::string_view folder = path.substr(0, path.find('/'));
  if (std::ranges::count(storedFolders(), folder) == 0) {
    throw NoSuchFile("'{}' is none of {}", printable(folder),
                     fmt::format("{}", fmt::join(storedFolders(), ", ")));
  }
  std::string_view name = path.substr(std::min(folder.size() + 1, path.size()));
  if (const auto slash = name.find('/'); folder == kSampleFiles.folder && slash < name.size()) {
    checkName(name.substr(0, slash));
    name.remove_prefix(slash + 1);
  }

  std::vector<std::string_view> extensions;
  for (const FileKind* kind : storedKinds()) {
    if (kind->folder != folder) continue;
    const std::string_view stem = withoutExtension(name, *kind);
    checkName(stem);
    if (stem != name) return {std::string(path), kind};
    extensions.insert(extensions.end(), kind->extensions.begin(), kind->extensions.end());
  }
  throw BadInput("'{}' does not end in {}, as {} do", printable(name),
                 fmt::format("{}", fmt::join(extensions, " or ")), folder);
}

StoredFile StoredFile::inBackup(std::string_view path) {
  if (path == kBankFile || path == kStateFile || path == kFavouritesFile)
    return {std::string(path)};
  try {
    StoredFile file = at(path);
    if (file.kind == &kRecordingFiles) throw BadInput("it holds no recordings");
    return file;
  } catch (const BadInput& error) {
    throw BadInput("'{}' has no place in a backup: {}", printable(path), error.what());
  }
}

void StoredFile::checkSize(std::uint64_t bytes) const {
  std::uint64_t most = kMaxPresetBytes;
  if (kind == &kSetupFiles || path == kStateFile) most = kMaxUploadedSetupBytes;
  if (kind == &kSampleFiles) most = kMaxSampleFileBytes;
  if (kind == &kWaveFiles) most = kMaxWaveFileBytes;
  if (kind == &kDx7Files) most = kMaxDx7BankBytes;
  if (kind == &kScaleFiles || kind == &kKeyMapFiles) most = kMaxTuningBytes;
  if (bytes > most) throw FileTooLarge("{}: it is over the limit of {} MiB", path, most >> 20);
}

void StoredFile::check(const std::filesystem::path& content, const FileChecks& checks) const {
  const std::string name = content.string();
  try {
    if (kind == &kPresetFiles) checkPreset(content, checks.lookup);
    if (kind == &kSetupFiles || path == kStateFile) readSetupFile(content, checks.lookup);
    if (kind == &kSampleFiles) checkSample(content, checks.sampleBytes);
    if (kind == &kWaveFiles) readWaveFrames(content);
    if (kind == &kDx7Files) readDx7BankFile(content);
    if (kind == &kScaleFiles) parseTuning(readFile(content, kMaxTuningBytes), name);
    if (kind == &kKeyMapFiles)
      parseTuning("Any scale\n1\n100.0\n", "", readFile(content, kMaxTuningBytes), name);
    if (path == kBankFile) ProgramMap::check(content);
    if (path == kFavouritesFile) readFavourites(content);
  } catch (const BadInput& error) {
    // The sender knows nothing of where its file waits.
    std::string_view cause = error.what();
    if (!cause.starts_with(name)) throw BadInput("{}: {}", path, cause);
    throw BadInput("{}{}", path, cause.substr(name.size()));
  }
}

}  // namespace descant
