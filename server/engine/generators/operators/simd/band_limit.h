// Which level of a Wavetable each voice reads, laid out for a buffer. A change is crossfaded.
#pragma once

#include "dsp/waves/wave.h"
#include "engine/generators/operators/operator_state.h"
#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct BandLimit {
  HWY_INLINE BandLimit() : level(all(0)), levelBefore(all(0)), before(all(0), all(0)) {}

  // `increment` is the highest that the wave is played at, in cycles a frame.
  HWY_INLINE BandLimit(const Block& block, OperatorRows& rows, Vector increment) {
    constexpr float kFadeSeconds = 0.004F;
    // Harmonics stop at half the engine's rate, whatever the oversampling.
    const float nyquistOctave = -1 - static_cast<float>(std::countr_zero(block.oversample));
    const Vector octaves = all(nyquistOctave) - log2(hn::Max(increment, all(1e-9F)));
    const Vector wanted =
        clamp(hn::Floor(hn::MulAdd(octaves, all(Wavetable::kLevelsPerOctave), all(1))), 0,
              Wavetable::kLevels - 1);
    Vector now = block.load(rows.tableLevel);
    Vector left = block.load(rows.tableFadeLeft);
    // As a branch, the usual case lets the table be read before `wanted` is known.
    const auto isUnsettled = hn::Or(wanted != now, left != all(0));
    if (HWY_LIKELY(hn::AllFalse(kFloats, hn::And(isUnsettled, block.occupied())))) {
      level = levelBefore = block.spread(now);
      before = {all(0), all(0)};
      return;
    }
    Vector old = block.load(rows.tableLevelBefore);
    Vector leftAfter = left;
    if (block.frames == 0) {
      now = hn::IfThenElse(block.fresh(), wanted, now);
      leftAfter = hn::IfThenZeroElse(block.fresh(), left);
    } else {
      // After a leap upwards the old level aliases audibly, so it goes within this pass.
      const auto leaps = wanted < now - all(1);
      const auto changes = hn::Or(leaps, hn::And(wanted != now, left == all(0)));
      old = hn::IfThenElse(changes, now, old);
      now = hn::IfThenElse(changes, wanted, now);
      left = hn::IfThenElseZero(block.occupied(), hn::IfThenElse(changes, all(1), left));
      const float step = static_cast<float>(block.frames) / (kFadeSeconds * block.rate);
      leftAfter = hn::IfThenZeroElse(leaps, hn::Max(left - all(step), all(0)));
      block.store(rows.tableFadeLeft, left);
    }
    block.store(rows.tableLevel, now);
    block.store(rows.tableLevelBefore, old);
    before = block.spread(block.follow(rows.tableFadeLeft, leftAfter));
    isFading = !isAll(left, 0);
    level = block.spread(now);
    levelBefore = block.spread(old);
  }

  HWY_INLINE Vector shareBefore(Vector time) const { return eased(before.at(time)); }

  Vector level, levelBefore;
  Ramp before;  // what is left of the fade, by frames
  bool isFading = false;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
