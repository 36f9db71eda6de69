// Finds what an event's `s`, `bank` and `n` play.
#pragma once

#include <chrono>
#include <mutex>

#include "control/dirt/aliases.h"
#include "control/dirt/dirt_event.h"
#include "control/dispatch/osc_command.h"
#include "control/files/presets/preset_library.h"
#include "control/files/samples/sample_library.h"

namespace descant {

// With neither a sample nor a preset, the part's own sound plays.
struct DirtSound {
  SamplePointer sample = {};
  double sampleSeconds = 0;
  PresetPointer preset = {};
  bool isDrum = false;       // `n` does not tune it
  std::string warning = {};  // for an unknown name
};

class DirtSounds {
 public:
  DirtSounds(PresetLibrary& presets, SampleLibrary& samples)
      : presets_(presets), samples_(samples) {}

  // Control thread. A file starts to load now, which is some time before it is due.
  Preparation<DirtSound> prepare(const DirtEvent& event);

 private:
  using Clock = std::chrono::steady_clock;
  enum class Files : std::uint8_t { Recall, Read };
  struct Wanted {
    std::vector<std::string> names;  // to try in turn
    long n;
  };
  struct Unknown {
    Clock::time_point checked;
    std::string warning;
  };

  // With Files::Recall, each gives nothing if a file would have to be read.
  std::optional<DirtSound> find(const Wanted& wanted, Files files);
  std::optional<DirtSound> findName(const std::string& name, long n, Files files);
  std::optional<PresetPointer> findPreset(const std::string& name, Files files);
  std::optional<PresetPointer> findAlias(const Alias& alias, Files files);
  std::optional<DirtSound> unknown(const Wanted& wanted, Files files);

  PresetLibrary& presets_;
  SampleLibrary& samples_;
  std::mutex mutex_;
  std::map<std::string_view, PresetPointer> plainSounds_;  // by their text
  std::map<std::string, Unknown> unknown_;
};

}  // namespace descant
