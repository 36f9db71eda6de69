// What the filters share: their parameters, and the loop that puts the drive before one and mixes
// its output with its input.
#pragma once

#include "dsp/decibels.h"
#include "engine/voice/filters/simd/saturator.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

inline constexpr std::size_t kMixControl = 5;  // in FilterRows::controls

HWY_INLINE Vector belowNyquist(const Block& block, Vector hertz) {
  return hn::Min(hertz, all(0.49F * block.pass.rate));
}

HWY_INLINE Vector cutoffOf(const Block& block, std::size_t n) {
  return belowNyquist(block, exp2(block.parameter(param::filter<"cutoff">(n))));
}

HWY_INLINE Vector makeUpGainOf(const Block& block, std::size_t n) {
  return exp2(block.parameter(param::filter<"gain">(n)) * all(kOctavesPerDecibel));
}

class FilterFrames {
 public:
  HWY_INLINE FilterFrames(const Block& filtered, std::size_t n)
      : block(filtered),
        rows(block.group.rows.filters[n]),
        drive(block, n),
        mix_(block.follow(rows.controls[kMixControl], param::filter<"mix">(n))) {}

  // `step` filters one frame.
  template <class Step>
  HWY_INLINE void run(std::size_t side, const float* in, float* out, Step step) const {
    Saturator saturate(block, drive, rows.sides[side]);
    Ramp mix = mix_;
    for (std::size_t at = 0, size = block.size, stride = block.stride; at < size; at += stride) {
      const Vector x = block.loadFrame(in, at);
      hn::StoreU(lerp(x, step(saturate(x)), mix.next()), kFloats, out + at);
    }
    saturate.keep();
  }

  const Block& block;
  FilterRows& rows;
  const DriveControl drive;

 private:
  Ramp mix_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
