#include "control/files/waves/wave_library.h"

#include <charconv>

#include "control/files/letter_case.h"
#include "control/files/waves/wave_file.h"
#include "control/model/values.h"
#include "dsp/waves/builtin_waves.h"
#include "dsp/waves/factory_tables.h"
#include "dsp/waves/frame_table.h"
#include "dsp/waves/wavetable_builder.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {

std::optional<NamedWave> WaveLibrary::ready(const std::string& name) {
  const std::lock_guard lock(mutex_);
  const auto found = builtins_.find(name);
  if (found == builtins_.end()) return std::nullopt;
  return found->second;
}

NamedWave WaveLibrary::read(const std::string& name) {
  if (auto wave = ready(name)) return *wave;
  auto builtin = makeBuiltinWave(name);
  if (!builtin) {
    const Source source = sourceOf(name);
    return {.wave = source.path.empty() ? factoryTable(source.spelling) : readFileWave(source),
            .fileName = source.spelling};
  }
  const NamedWave wave{std::make_shared<Wave>(std::move(*builtin))};
  const std::lock_guard lock(mutex_);
  return builtins_.emplace(name, wave).first->second;
}

std::vector<double> WaveLibrary::cycle(const std::string& name, std::size_t size,
                                       double position) const {
  if (isBuiltinWave(name)) return builtinCycle(lowercase(name), size);
  const Source source = sourceOf(name);
  const bool isFile = !source.path.empty();
  const WaveFrames file = isFile ? readWaveFrames(source.path, source.length) : WaveFrames();
  const std::vector<Spectrum> table = factoryTableFrames(isFile ? "" : source.spelling);
  const auto frame = [&](std::size_t n) {
    if (!isFile) return cycleOf(table[n], size);
    return cycleOf(spectrumOfCycle(std::span(file.samples).subspan(n * file.length, file.length)),
                   size);
  };

  const double place = position * static_cast<double>((isFile ? file.count() : table.size()) - 1);
  const auto below = static_cast<std::size_t>(place);
  std::vector<double> samples = frame(below);
  if (place == std::floor(place)) return samples;
  std::ranges::transform(samples, frame(below + 1), samples.begin(), [&](double one, double other) {
    return std::lerp(one, other, place - std::floor(place));
  });
  return samples;
}

std::size_t WaveLibrary::frameCount(const std::string& name) const {
  if (isBuiltinWave(name)) return 1;
  const Source source = sourceOf(name);
  return source.path.empty() ? factoryTableFrames(source.spelling).size()
                             : readWaveFrames(source.path, source.length).count();
}

std::string WaveLibrary::fileNameOf(const std::string& name) const {
  return sourceOf(name).spelling;
}

bool WaveLibrary::isUnmarkedTable(const std::string& name) const {
  const std::optional<Source> file = isBuiltinWave(name) ? std::nullopt : findFile(name);
  try {
    return file && readWaveFrames(file->path).isGuess;
  } catch (const BadInput&) {
    return true;  // if more than its frames are wrong, it fails as one cycle too
  }
}

std::optional<WaveLibrary::Source> WaveLibrary::findFile(const std::string& name) const {
  const auto path = folders_.find(kWaveFiles, name);
  if (!path) return std::nullopt;
  const bool isStem = foldCase(path->stem().string()) == foldCase(name);
  return Source{*path, {}, isStem ? path->stem() : path->filename()};
}

WaveLibrary::Source WaveLibrary::sourceOf(const std::string& name) const {
  if (auto file = findFile(name)) return *file;
  if (const std::size_t at = name.rfind('@'); at != std::string::npos && at > 0) {
    std::size_t length = 0;
    const char* const end = name.data() + name.size();
    const auto [stop, error] = std::from_chars(name.data() + at + 1, end, length);
    if (auto file = findFile(name.substr(0, at)); file && stop == end && error == std::errc()) {
      return {file->path, length, file->spelling + name.substr(at)};
    }
  }
  const auto tables = factoryTableNames();
  if (std::ranges::count(tables, lowercase(name)) > 0) return {.spelling = lowercase(name)};
  std::vector<std::string> known = folders_.list(kWaveFiles);
  known.insert(known.end(), builtinWaveNames().begin(), builtinWaveNames().end());
  known.insert(known.end(), tables.begin(), tables.end());
  throw BadInput("unknown wave '{}'{}", printable(name), didYouMean(name, known));
}

WavePointer WaveLibrary::factoryTable(const std::string& name) {
  {
    const std::lock_guard lock(mutex_);
    if (const auto known = factoryTables_.find(name); known != factoryTables_.end())
      return known->second;
  }
  auto wave =
      std::make_shared<Wave>(Wave{WaveKind::Table, buildFrameTable(factoryTableFrames(name))});
  const std::lock_guard lock(mutex_);
  return factoryTables_.emplace(name, std::move(wave)).first->second;
}

WavePointer WaveLibrary::readFileWave(const Source& source) {
  const std::filesystem::path& path = source.path;
  std::error_code leftToTheReader;
  const auto time = std::filesystem::last_write_time(path, leftToTheReader);
  const auto size = std::filesystem::file_size(path, leftToTheReader);
  {
    const std::lock_guard lock(mutex_);
    const CachedFile& cached = files_[{path, source.length}];
    if (auto wave = cached.wave.lock(); wave && cached.time == time && cached.size == size) {
      return wave;
    }
  }
  const WaveFrames frames = readWaveFrames(path, source.length);
  WavePointer wave = std::make_shared<Wave>(
      Wave{WaveKind::Table, frames.count() == 1
                                ? buildWavetable(spectrumOfCycle(frames.samples))
                                : buildFrameTable(spectraOfFrames(frames.samples, frames.length))});
  const std::lock_guard lock(mutex_);
  files_[{path, source.length}] = {wave, time, size};
  return wave;
}

}  // namespace descant
