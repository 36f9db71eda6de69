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
};

struct Rendering {
  std::vector<float> left;
  std::vector<float> right;
  std::vector<OscMessage> replies;
};

// `content` may be any kind of score, a MIDI file's bytes too.
inline Rendering render(std::string content, const RenderSetup& setup = {}) {
  Rendering out;
  const Score score(std::move(content), "score");
  const OfflineOptions options{
      {setup.rate, setup.voices, setup.simd, setup.seed}, setup.period, setup.duration,
      {setup.stateFolder, setup.factoryFolder},           setup.preset, setup.ignoresPrograms};
  const auto keepSound = [&](const float* left, const float* right, std::size_t frames) {
    out.left.insert(out.left.end(), left, left + frames);
    out.right.insert(out.right.end(), right, right + frames);
  };
  const auto keepReply = [&](const OscMessage& reply) { out.replies.push_back(reply); };
  playOffline({&score, 1}, options, {keepSound, keepReply});
  for (const OscMessage& reply : out.replies) {
    if (reply.address == "/error" && !setup.allowsErrors) throw BadInput("{}", describe(reply));
  }
  return out;
}

}  // namespace descant::test
