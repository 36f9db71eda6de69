// The factory presets, and a way to hear one note of each in a single render.
#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "control/files/presets/preset_library.h"
#include "support/render.h"
#include "support/spectrum.h"

namespace descant::factory {

inline constexpr double kRate = 48000;

inline PresetLibrary& library() {
  static const Folders folders{test::RenderSetup().stateFolder, test::kFactoryFolder};
  static WaveLibrary waves(folders);
  static InlineWorker worker;
  static Notices notices(true);
  static SampleLibrary samples(folders, {}, worker, notices);
  static PresetLibrary presets(folders, waves, samples, worker);
  return presets;
}

using Presets = std::vector<PresetPointer>;

inline bool isDrum(const PresetPointer& sound) {
  return sound->preset.values[param::voice<"one_shot">()] != 0;
}

// Every file but the kits.
inline const Presets& sounds() {
  static const Presets all = [] {
    Presets found;
    for (const std::string& name : library().names()) {
      const PresetPointer sound = library().read(name);
      if (name != "init" && sound->preset.kit.empty()) found.push_back(sound);
    }
    // A free LFO's phase depends on a sound's place in an audition, so the operators' keep theirs.
    std::stable_partition(found.begin(), found.end(), [](const PresetPointer& sound) {
      return sound->preset.generator() == GeneratorType::Operators;
    });
    return found;
  }();
  return all;
}

inline Presets pitchedSounds() {
  Presets pitched = sounds();
  std::erase_if(pitched, isDrum);
  return pitched;
}

struct Take {
  int note = 60;
  int velocity = 100;
  double held = 0.5;     // seconds
  double seconds = 0.5;  // that are listened to
  std::vector<std::string> messages = {};
  double rate = kRate;
};

// Plays the take on each preset in turn, with the limiter and the DC blocker off. Two takes of one
// length get the same random numbers and LFO phases, so they differ only by what they ask for.
class Audition {
 public:
  Audition(const Presets& presets, const Take& take)
      : frames_(std::lround(take.seconds * take.rate)),
        slot_(take.seconds + kGap),
        rate_(take.rate) {
    std::string score = "0 /master/limiter 0\n0 /master/dc_block 0\n";
    double time = 0;
    for (const PresetPointer& sound : presets) {
      score += fmt::format("{} /preset/load {}\n", time, sound->name);
      for (const std::string& message : take.messages) {
        score += fmt::format("{} {}\n", time, message);
      }
      score += fmt::format("{} /note/play {} {} {}\n{} /panic\n", time, take.note, take.velocity,
                           take.held, time + take.seconds);
      time += slot_;
    }
    out_ = test::render(score, {.duration = time, .rate = rate_});
  }

  measure::Signal left(std::size_t n) const { return slice(out_.left, n); }
  measure::Signal right(std::size_t n) const { return slice(out_.right, n); }

 private:
  static constexpr double kGap = 0.05;  // seconds, for the panic's fade

  measure::Signal slice(measure::Signal side, std::size_t n) const {
    return side.subspan(std::lround(static_cast<double>(n) * slot_ * rate_), frames_);
  }

  std::size_t frames_;
  double slot_;
  double rate_;
  test::Rendering out_;
};

}  // namespace descant::factory
