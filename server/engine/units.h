// The engine's basic types and settings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "dsp/simd_path.h"

namespace descant {

// A count of sample frames since the engine started.
using Frame = std::int64_t;
inline constexpr Frame kNever = std::numeric_limits<Frame>::max();

// A connection or a MIDI port. Notes and pedals carry it, to be released when their sender goes.
using SenderId = std::uint8_t;
inline constexpr SenderId kAnonymousSender = 0;  // UDP and files, which never go away
inline constexpr SenderId kJackMidiSender = 1;
inline constexpr std::size_t kSenders = 256;

inline constexpr std::size_t kMaxVoices = 4096;

inline constexpr std::size_t kMaxThreads = 16;

struct EngineSettings {
  double rate = 48000;
  std::size_t voices = 256;
  SimdPath simd = SimdPath::Scalar;
  std::uint32_t seed = 0;
  bool isLive = true;       // else a quick start matters more than a page fault while rendering
  std::size_t outputs = 1;  // pairs, up to kMaxOutputs
  std::size_t threads = 1;  // that may render, up to kMaxThreads; see RenderThreads
};

}  // namespace descant
