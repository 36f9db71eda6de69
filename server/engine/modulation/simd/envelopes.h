// Envelopes, a vector of voices at a time. The rare moves between segments are in ../envelope.h.
#pragma once

#include <bit>

#include "engine/modulation/envelope.h"
#include "engine/voice/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Lets lanes that are in `current` follow its parameters. A new length keeps the share that is
// done.
HWY_INLINE void followStage(const VoiceLanes& lanes, std::size_t n, int current) {
  EnvelopeRows& rows = lanes.group.rows.envelopes[n];
  const Vector stages = lanes.load(rows.stage);
  const auto within = stages == all(static_cast<float>(current));
  const auto take = [&](Row& row, auto mask, ParamId id) HWY_ATTR {
    lanes.store(row, hn::IfThenElse(mask, lanes.parameter(id), lanes.load(row)));
  };
  if (current < stage::kDelay) {
    const auto holds = stages == all(static_cast<float>(stage::kHold + current));
    take(rows.to, hn::Or(within, holds), param::segment<"level">(n, current));
    take(rows.from, holds, param::segment<"level">(n, current));
  }
  if (hn::AllFalse(kFloats, within)) return;

  ParamId time = param::env<"delay">(n);
  if (current == stage::kRelease) {
    time = param::env<"release">(n);
    take(rows.curve, within, param::env<"release_rate">(n));
  } else if (current != stage::kDelay) {
    time = param::segment<"time">(n, current);
    take(rows.curve, within, param::segment<"rate">(n, current));
    take(rows.wobble, within, param::segment<"wobble">(n, current));
    take(rows.cycles, within, param::segment<"cycles">(n, current));
  }
  const Vector length = lanes.parameter(time) * all(lanes.pass.rate);
  const auto changed = hn::And(within, length != lanes.load(rows.length));
  if (hn::AllFalse(kFloats, changed)) return;
  const Vector elapsed = lanes.load(rows.elapsed), pace = lanes.load(rows.pace);
  lanes.store(rows.elapsed, hn::IfThenElse(changed, elapsed * pace * length, elapsed));
  lanes.store(rows.pace,
              hn::IfThenElse(changed, all(1) / hn::Max(length, all(kShortestStage)), pace));
  lanes.store(rows.length, hn::IfThenElse(changed, length, lanes.load(rows.length)));
}

// The moves that all the notes of a chord make at once: into the delay, the first segment and the
// release.
HWY_NOINLINE inline void startStages(const VoiceLanes& lanes, std::size_t n) {
  EnvelopeRows& rows = lanes.group.rows.envelopes[n];
  auto moving = lanes.occupied();
  const auto put = [&](Row& row, Vector value) HWY_ATTR {
    lanes.store(row, hn::IfThenElse(moving, value, lanes.load(row)));
  };
  const auto leaves = [&](int current) HWY_ATTR {
    moving = hn::And(hn::And(lanes.load(rows.stage) == all(static_cast<float>(current)),
                             lanes.load(rows.elapsed) >= lanes.load(rows.length)),
                     lanes.occupied());
    return !hn::AllFalse(kFloats, moving);
  };
  const auto enter = [&](int next, ParamId time, Vector level, Vector curve) HWY_ATTR {
    const Vector length = lanes.parameter(time) * all(lanes.pass.rate);
    put(rows.stage, all(static_cast<float>(next)));
    put(rows.elapsed, lanes.load(rows.elapsed) - lanes.load(rows.length));
    put(rows.length, length);
    put(rows.pace, all(1) / hn::Max(length, all(kShortestStage)));
    put(rows.from, lanes.load(rows.to));
    put(rows.to, level);
    put(rows.curve, curve);
    put(rows.wobble, all(0));
  };
  if (leaves(stage::kTriggered)) {
    enter(stage::kDelay, param::env<"delay">(n), lanes.load(rows.to), all(1));
    put(rows.loops, all(0));
  }
  if (leaves(stage::kDelay)) {
    enter(0, param::segment<"time">(n, 0), lanes.parameter(param::segment<"level">(n, 0)),
          lanes.parameter(param::segment<"rate">(n, 0)));
    put(rows.wobble, lanes.parameter(param::segment<"wobble">(n, 0)));
    put(rows.cycles, lanes.parameter(param::segment<"cycles">(n, 0)));
  }
  if (leaves(stage::kKeyUp)) {
    enter(stage::kRelease, param::env<"release">(n), all(0),
          lanes.parameter(param::env<"release_rate">(n)));
  }
}

// Returns whether a stage ended in any lane.
HWY_INLINE bool runEnvelope(const VoiceLanes& lanes, std::size_t n) {
  const Pass& pass = lanes.pass;
  EnvelopeRows& rows = lanes.group.rows.envelopes[n];
  for (unsigned stages = pass.parameters.changingStages(n, pass.isUnsettled); stages != 0;
       stages &= stages - 1) {
    followStage(lanes, n, std::countr_zero(stages));
  }

  Vector elapsed = lanes.load(rows.elapsed) + all(static_cast<float>(pass.frames));
  lanes.store(rows.elapsed, elapsed);
  const bool hasEnded =
      !hn::AllFalse(kFloats, hn::And(elapsed >= lanes.load(rows.length), lanes.occupied()));
  if (HWY_UNLIKELY(hasEnded)) {
    startStages(lanes, n);
    for (std::size_t i = lanes.first; i < lanes.first + lanes.count; ++i) {
      if (rows.elapsed[i] < rows.length[i]) continue;
      finishStages({&lanes.group, i}, n, pass.parameters, pass.rate);
    }
    elapsed = lanes.load(rows.elapsed);
  }

  const Vector t = hn::Min(elapsed * lanes.load(rows.pace), all(1));
  const Vector curve = lanes.load(rows.curve);
  Vector share = t;
  if (!hn::AllFalse(kFloats, hn::And(curve != all(1), lanes.occupied()))) {
    const auto isMirrored = curve < all(0);
    const Vector bent = power(hn::IfThenElse(isMirrored, all(1) - t, t), hn::Abs(curve));
    share = hn::IfThenElse(curve == all(1), t, hn::IfThenElse(isMirrored, all(1) - bent, bent));
  }
  Vector value = lerp(lanes.load(rows.from), lanes.load(rows.to), share);
  const Vector wobble = lanes.load(rows.wobble);
  if (!isAll(wobble, 0)) {
    value = clamp(hn::MulAdd(wobble, sine(centred(t * lanes.load(rows.cycles))), value), 0, 1);
  }
  lanes.store(lanes.group.rows.sources[source::kFirstEnvelope + n], value);
  return hasEnded;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
