// How an envelope moves on from its segments, one lane at a time. Its start, the start of its
// release, and the curve within a stage are in simd/envelopes.h. Audio thread.
#pragma once

#include "engine/modulation/parameter_set.h"
#include "engine/voice/voice_group.h"

namespace descant {

// Where an envelope is. Stages 0 to 7 are its segments. kTriggered and kKeyUp are requests: the
// next pass turns them into the delay and the release, once it has worked out the lane's
// parameters.
namespace stage {
inline constexpr int kDelay = kSegments;
inline constexpr int kRelease = kDelay + 1;
inline constexpr int kTriggered = kRelease + 1;
inline constexpr int kKeyUp = kTriggered + 1;
inline constexpr int kDone = kKeyUp + 1;
inline constexpr int kHold = kDone + 1;  // plus the segment whose level it holds
}  // namespace stage

inline constexpr float kShortestStage = 1e-6F;  // frames; keeps a pace finite

// Makes `pending` a stage that ran out `framesAgo`, at the present value.
inline void interruptEnvelope(Lane lane, std::size_t envelope, int pending, float framesAgo = 0) {
  EnvelopeRows& rows = lane.rows().envelopes[envelope];
  rows.stage[lane.index] = static_cast<float>(pending);
  rows.length[lane.index] = 0;
  rows.elapsed[lane.index] = framesAgo;
  rows.to[lane.index] = lane.rows().sources[source::kFirstEnvelope + envelope][lane.index];
}

// Leaves the segments and the release that have run out, carrying the frames left over into the
// next.
void finishStages(Lane lane, std::size_t envelope, const ParameterSet& parameters, float rate);

// Whether voice/one_shot applies. It cannot where the loudness loops until release.
bool playsOneShot(const ParameterSet& parameters);

}  // namespace descant
