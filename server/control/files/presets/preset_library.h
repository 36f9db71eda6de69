// Presets and the program map, read from the folders and remembered, so that a note need not wait
// for its sound. Any thread. What reads files is slow, and throws BadInput.
#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <optional>

#include "control/files/presets/preset_file.h"
#include "control/files/presets/program_map.h"
#include "control/files/samples/sample_library.h"
#include "control/files/waves/wave_library.h"
#include "control/worker.h"
#include "engine/patch/patch.h"

namespace descant {

struct LoadedPreset {
  std::string name;
  Preset preset;
  std::shared_ptr<const Patch> patch;
  std::vector<std::string> warnings;
};

using PresetPointer = std::shared_ptr<const LoadedPreset>;

class PresetLibrary {
 public:
  PresetLibrary(Folders folders, WaveLibrary& waves, SampleLibrary& samples, Worker& worker);

  // These read files. `find` gives null where there is no such preset.
  PresetPointer read(const std::string& name);
  PresetPointer readWithoutSamples(const std::string& name);
  PresetPointer find(const std::string& name);
  PresetPointer find(const MidiProgram& program);
  std::vector<std::string> names() const;
  PresetLookup lookup() { return lookup(Samples::Load); }
  PresetLookup lookupWithoutSamples() { return lookup(Samples::Skip); }
  // As find(), but passes over a preset that plays samples, so as not to load them.
  void warmUp(const std::string& name);

  // What `find` last gave, if it has been asked. Control thread: if that was a while ago, the
  // worker looks again, for the next time.
  std::optional<PresetPointer> recall(const std::string& name);
  std::optional<PresetPointer> recall(const MidiProgram& program);

  // The file is about to change.
  void forget(const std::string& name);
  // Their files have changed, or their memory is needed.
  void forgetThoseWithSamples();

 private:
  using Clock = std::chrono::steady_clock;
  enum class Samples : std::uint8_t { Load, Skip };
  struct Memory {
    PresetPointer preset;
    Clock::time_point checked;
  };
  struct ParsedFile {
    std::size_t textHash = 0;
    std::weak_ptr<const LoadedPreset> preset;
  };

  template <class Wanted>
  std::optional<PresetPointer> recall(const std::string& key, const Wanted& wanted);
  PresetPointer remember(const std::string& key, PresetPointer preset);
  PresetLookup lookup(Samples samples);
  PresetPointer load(const std::string& name, bool isInKit, Samples samples);
  PresetPointer loadDx7Voice(std::string_view name);
  [[noreturn]] void failAsUnknown(const std::string& name) const;

  Folders folders_;
  WaveLibrary& waves_;
  SampleLibrary& samples_;
  Worker& worker_;
  std::mutex mutex_;
  std::map<std::string, Memory> memories_;
  std::map<std::filesystem::path, ParsedFile> parsed_;  // those that depend on no other file
};

}  // namespace descant
