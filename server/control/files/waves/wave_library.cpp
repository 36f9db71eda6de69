#include "control/files/waves/wave_library.h"

#include "control/files/letter_case.h"
#include "control/files/waves/wave_file.h"
#include "control/model/values.h"
#include "dsp/waves/builtin_waves.h"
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
  if (!builtin) return {.wave = readFileWave(pathOf(name)), .fileName = fileNameOf(name)};
  const NamedWave wave{std::make_shared<Wave>(std::move(*builtin))};
  const std::lock_guard lock(mutex_);
  return builtins_.emplace(name, wave).first->second;
}

std::vector<double> WaveLibrary::cycle(const std::string& name, std::size_t size) const {
  if (isBuiltinWave(name)) return builtinCycle(lowercase(name), size);
  return cycleOf(spectrumOfCycle(readWaveCycle(pathOf(name))), size);
}

std::string WaveLibrary::fileNameOf(const std::string& name) const {
  const std::filesystem::path path = pathOf(name);
  return foldCase(path.stem().string()) == foldCase(name) ? path.stem() : path.filename();
}

std::filesystem::path WaveLibrary::pathOf(const std::string& name) const {
  if (auto path = folders_.find(kWaveFiles, name)) return *path;
  std::vector<std::string> known = folders_.list(kWaveFiles);
  known.insert(known.end(), builtinWaveNames().begin(), builtinWaveNames().end());
  throw BadInput("unknown wave '{}'{}", printable(name), didYouMean(name, known));
}

WavePointer WaveLibrary::readFileWave(const std::filesystem::path& path) {
  std::error_code leftToTheReader;
  const auto time = std::filesystem::last_write_time(path, leftToTheReader);
  const auto size = std::filesystem::file_size(path, leftToTheReader);
  {
    const std::lock_guard lock(mutex_);
    const CachedFile& cached = files_[path];
    if (auto wave = cached.wave.lock(); wave && cached.time == time && cached.size == size) {
      return wave;
    }
  }
  WavePointer wave = std::make_shared<Wave>(
      Wave{WaveKind::Table, buildWavetable(spectrumOfCycle(readWaveCycle(path)))});
  const std::lock_guard lock(mutex_);
  files_[path] = {wave, time, size};
  return wave;
}

}  // namespace descant
