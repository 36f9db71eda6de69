// A stereo generator that uses the whole interface: a sine of the note's pitch on the left and a
// sine of thrice that on the right, which end by themselves.
#pragma once

#include "engine/generators/generator.h"
#include "engine/voice/voice_group.h"

namespace descant::test {

inline constexpr float kToneFrames = 24000;

struct ToneRows {
  Row age;  // frames
};

template <SimdPath Path>
VoiceRenderer toneRenderer(SimdTag<Path>);

}  // namespace descant::test
