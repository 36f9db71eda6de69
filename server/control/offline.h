// Plays scores through the same controller and engine as live sound, as fast as they go.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "control/files/folders.h"
#include "control/files/samples/sample_options.h"
#include "engine/units.h"
#include "protocol/score/score.h"

namespace descant {

struct OfflineOptions {
  EngineSettings engine;
  std::size_t period = 128;        // frames; the sound does not depend on it
  std::optional<double> duration;  // seconds; else until the sound has died away
  Folders folders;
  std::optional<std::string> preset;  // for every part
  bool ignoresPrograms = false;
  std::optional<std::string> setup;  // to start with, before any `preset`
  SampleOptions samples;
};

struct OfflineOutput {
  // The channels are the left and the right of each output pair.
  std::function<void(std::span<const float* const> channels, std::size_t frames)> sound;

  // Optional. Without it replies are discarded, and an /error is thrown as "file:line: cause".
  std::function<void(const OscMessage&)> reply;

  std::function<void(const std::string&)> warn;  // optional
};

// Merges the scores by time, ties in the order given. Throws BadInput.
void playOffline(std::span<const Score> scores, const OfflineOptions& options,
                 const OfflineOutput& output);

}  // namespace descant
