#pragma once

#include <algorithm>

#include "engine/simd/noise.h"
#include "engine/simd/unison.h"
#include "engine/simd/wave_sequence.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Everything between an operator's phase and its output: unison, reverse, shape, wave, bits.
class Oscillator {
 public:
  // Whether the wave is all there is to it.
  static bool isPlain(const ParameterSet& parameters, std::size_t op) {
    return !Unison::isOn(parameters, op) && parameters.isAlways(param::op<"shape">(op), 0) &&
           parameters.value(param::op<"reverse">(op)) == 0 &&
           parameters.value(param::op<"bits">(op)) == 0;
  }

  // Moves the operator's own controls on by the block.
  HWY_INLINE Oscillator(const Block& block, std::size_t op, Vector increment, Noise& noise)
      : unison_(block, op, increment), noise_(block.pass.scratch.silence.data()) {
    const ParameterSet& parameters = block.pass.parameters;
    const Sound& sound = block.pass.patch.sound;
    OperatorRows& rows = block.group.rows.operators[op];
    const Wave* wave = sound.operatorWaves[op].get();
    const WaveKind kind = wave == nullptr ? WaveKind::Sine : wave->kind;

    lastTime_ = static_cast<float>(block.frames);
    width_ = block.spread(block.follow(rows.width, param::op<"width">(op)));
    shape_ = block.spread(block.follow(rows.shape, param::op<"shape">(op)));
    isShaped_ = !shape_.isZero();
    isReversed_ = parameters.as<bool>(param::op<"reverse">(op));
    const int bits = parameters.as<int>(param::op<"bits">(op));
    stepsPerUnit_ = bits == 0 ? 0 : static_cast<float>(1 << (bits - 1));

    if (hasTable(kind) || kind == WaveKind::Sequence) {
      limit_ = BandLimit(block, rows, unison_.highestIncrement);
    }
    wave_.open(wave, limit_);
    isSequence_ = kind == WaveKind::Sequence && sequence_.open(block, op, limit_);
    const auto isNoise = [](const WaveStep& step) {
      return step.wave && step.wave->kind == WaveKind::Noise;
    };
    if (kind == WaveKind::Noise ||
        (isSequence_ && std::ranges::any_of(sound.sequences[op], isNoise))) {
      noise_ = noise.samples();
    }
  }

  // For the phases x, in the frames `time`, which are at `at` in a buffer.
  HWY_NOINLINE Vector operator()(Vector x, Vector time, std::size_t at) const {
    Moment now(hn::Min(time, all(lastTime_)), hn::LoadU(kFloats, noise_ + at));
    now.width = width_.at(now.time);
    now.shape = shape_.at(now.time);
    now.levelBefore = limit_.shareBefore(now.time);
    const Vector y = unison_(x, now.time, [&](Vector phase) HWY_ATTR { return copy(phase, now); });
    return stepsPerUnit_ == 0 ? y : hn::Round(y * all(stepsPerUnit_)) * all(1 / stepsPerUnit_);
  }

 private:
  HWY_NOINLINE Vector copy(Vector x, const Moment& now) const {
    if (isReversed_) x = reversedPhase(wrapped(x));
    if (isShaped_) x = shapedPhase(wrapped(x), now.shape);
    return isSequence_ ? sequence_(x, now) : wave_(x, now);
  }

  Unison unison_;
  Ramp width_, shape_;
  BandLimit limit_;
  WaveReader wave_;
  const float* noise_;
  float lastTime_;      // a packed vector overhangs the block, and ramps must not follow it there
  float stepsPerUnit_;  // of the bit reduction
  bool isShaped_, isReversed_, isSequence_;
  WaveSequence sequence_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
