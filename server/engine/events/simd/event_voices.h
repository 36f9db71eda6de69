// What differs in a pass of a batch that plays events; see Pass::events.
#pragma once

#include "engine/voice/simd/voice_sum.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Moves the keys that follow control buses, and returns the factor on each voice's frequency.
Vector modulateEvents(const VoiceLanes& lanes);

// In place of amplify(): envelope 1 and pan, the effects, the level and fades, and the sends.
// Returns a bit for each of the block's voices whose time is up.
unsigned amplifyEvents(const Block& block, Signal voices, VoiceSum& sum);

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
