// How an envelope moves from stage to stage, one lane at a time. The curve within a stage is in
// simd/envelopes.h. Audio thread.
#pragma once

#include "engine/parameter_set.h"
#include "engine/voice_group.h"

namespace descant {

// The segments are the stages from 0.
namespace stage {
inline constexpr int kDelay = kSegments;
inline constexpr int kRelease = kDelay + 1;
inline constexpr int kTriggered = kRelease + 1;  // these two end in the next pass, by when
inline constexpr int kLetGo = kTriggered + 1;    // the lane's parameters have been worked out
inline constexpr int kDone = kLetGo + 1;
inline constexpr int kHold = kDone + 1;  // plus the segment whose level it holds
}  // namespace stage

// Both start from the present value.
void triggerEnvelope(Lane lane, std::size_t envelope, float framesAgo = 0);
void releaseEnvelope(Lane lane, std::size_t envelope);

// Leaves the stages that have run out, carrying the frames left over into the next.
void finishStages(Lane lane, std::size_t envelope, const ParameterSet& parameters, float rate);

// Whether voice/one_shot applies. It cannot where the loudness loops until release.
bool playsOneShot(const ParameterSet& parameters);

}  // namespace descant
