// A wave that runs faster than its operator, and restarts with each of the operator's periods.
//
// A restart is a crossfade of a few frames, from the wave that would have gone on to the one that
// starts anew. That widens the spectrum by under half the rate, which at twice the engine's rate
// folds nothing back into hearing. It depends on the phase alone, so any wave and unison will do.
#pragma once

#include "engine/generators/operators/simd/sample_run.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class HardSync {
 public:
  // `increment` is the operator's highest, in cycles a frame.
  HWY_INLINE HardSync(const Block& block, std::size_t op, Vector increment)
      : highestIncrement(increment) {
    const ParamId id = param::op<"hard_sync">(op);
    if (block.pass.parameters.isAlways(id, 1)) return;
    const Vector ratio = block.parameter(id);
    const Ramp excess = block.follow(rowsOf(block.group)[op].syncExcess, ratio - all(1));
    highestIncrement *= ratio;
    isOn_ = !excess.isZero();
    ratio_ = block.spread(Ramp(excess.value + all(1), excess.step));
    pace_ = block.spread(all(1) / clamp(increment * all(kFadeFrames / 2), 1e-7F, 0.5F));
  }

  // From phases to samples. `wave` does the same without sync, given its buffer.
  template <class Wave>
  HWY_INLINE void operator()(const SampleRun& run, float* x, const Wave& wave) const {
    if (!isOn_) return wave(x);
    float* const before = run.scratch.work[buffer::SyncBefore].data();
    float* const shares = run.scratch.work[buffer::SyncShares].data();
    run.map(x, x, [&](Vector phase, std::size_t at) HWY_ATTR {
      const Vector since = centred(phase), ratio = ratio_.at(run.time(at));
      hn::Store(smoothRise(clamp(since * pace_, -1, 1)), kFloats, shares + at);
      hn::Store(hn::MulAdd(since, ratio, wrapped(ratio)), kFloats, before + at);
      return since * ratio;
    });
    wave(before);
    wave(x);
    run.map(x, x, [&](Vector y, std::size_t at) HWY_ATTR {
      return lerp(hn::Load(kFloats, before + at), y, hn::Load(kFloats, shares + at));
    });
  }

  Vector highestIncrement;  // of the wave

 private:
  static constexpr float kFadeFrames = 4.8F;

  // Takes -1..1 to 0..1, with the slope (1 - u^2)^3.
  HWY_INLINE static Vector smoothRise(Vector u) {
    return hn::MulAdd(u, polynomial(u * u, 35.F / 32, -35.F / 32, 21.F / 32, -5.F / 32), all(0.5F));
  }

  bool isOn_ = false;
  Ramp ratio_;
  Vector pace_;  // of the crossfade, for a cycle of the operator
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
