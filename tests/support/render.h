// Plays a text score through the controller and the engine. Link descant_control.
//
//   const Rendering out = render("0 /note/play 69 127 1", {.duration = 0.5});
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "control/offline.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant::test {

inline const std::filesystem::path kFactoryFolder = DESCANT_SOURCE_DIR "/config";

struct RenderSetup {
  std::optional<double> duration;  // seconds; else until the sound has died away
  double rate = 48000;
  std::size_t period = 128;
  std::size_t voices = 256;
  SimdPath simd = availableSimdPaths().front();
  std::uint32_t seed = 0;
  std::filesystem::path stateFolder = "/dev/null/state";  // nothing can be found or saved there
  std::filesystem::path factoryFolder = kFactoryFolder;
  std::optional<std::string> preset;
  bool ignoresPrograms = false;
  bool allowsErrors = false;  // else an /error is thrown as a BadInput
  std::size_t outputs = 1;
  std::optional<std::string> setup;
  std::size_t threads = 1;
};

struct Rendering {
  std::vector<float> left;
  std::vector<float> right;
  std::vector<OscMessage> replies;
  std::vector<std::vector<float>> further;  // the channels of the other pairs
};

// `content` may be any kind of score, a MIDI file's bytes too.
inline Rendering render(std::string content, const RenderSetup& setup = {}) {
  Rendering out;
  const Score score(std::move(content), "score");
  const OfflineOptions options{{.rate = setup.rate,
                                .voices = setup.voices,
                                .simd = setup.simd,
                                .seed = setup.seed,
                                .outputs = setup.outputs,
                                .threads = setup.threads},
                               setup.period,
                               setup.duration,
                               {setup.stateFolder, setup.factoryFolder},
                               setup.preset,
                               setup.ignoresPrograms,
                               setup.setup};
  out.further.resize(2 * setup.outputs - 2);
  const auto keepSound = [&](std::span<const float* const> channels, std::size_t frames) {
    for (std::size_t n = 0; n < channels.size(); ++n) {
      std::vector<float>& kept = n == 0 ? out.left : n == 1 ? out.right : out.further[n - 2];
      kept.insert(kept.end(), channels[n], channels[n] + frames);
    }
  };
  const auto keepReply = [&](const OscMessage& reply) { out.replies.push_back(reply); };
  playOffline({&score, 1}, options, {keepSound, keepReply});
  for (const OscMessage& reply : out.replies) {
    if (reply.address == "/error" && !setup.allowsErrors) throw BadInput("{}", describe(reply));
  }
  return out;
}

}  // namespace descant::test
