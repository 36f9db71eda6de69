// Everything between an operator's phase and its output: unison, sync, reverse, shape, wave, bits.
#pragma once

#include <algorithm>

#include "engine/generators/operators/simd/hard_sync.h"
#include "engine/generators/operators/simd/unison.h"
#include "engine/generators/operators/simd/wave_sequence.h"
#include "engine/voice/simd/noise.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class Oscillator {
 public:
  // Moves the operator's own controls on by the block.
  HWY_INLINE Oscillator(const Block& block, std::size_t op, Vector increment, Noise& noise)
      : unison_(block, op, increment), sync_(block, op, unison_.highestIncrement) {
    const ParameterSet& parameters = block.pass.parameters;
    const OperatorsSound& sound = soundOf(block.pass);
    OperatorRows& rows = rowsOf(block.group)[op];
    const Wave* wave = sound.waves[op].get();
    const WaveKind kind = kindOf(wave);

    controls_.width = block.spread(block.follow(rows.width, param::op<"width">(op)));
    controls_.position = block.spread(block.follow(rows.position, param::op<"position">(op)));
    shape_ = block.spread(block.follow(rows.shape, param::op<"shape">(op)));
    isShaped_ = !shape_.isZero();
    isReversed_ = parameters.as<bool>(param::op<"reverse">(op));
    const int bits = parameters.as<int>(param::op<"bits">(op));
    stepsPerUnit_ = bits == 0 ? 0 : static_cast<float>(1 << (bits - 1));

    if (hasTable(kind) || kind == WaveKind::Sequence) {
      controls_.limit = BandLimit(block, rows, sync_.highestIncrement);
    }
    wave_.open(wave, controls_.limit);
    isSequence_ = kind == WaveKind::Sequence && sequence_.open(block, op, controls_.limit);
    const auto isNoise = [](const WaveStep& step) {
      return kindOf(step.wave.get()) == WaveKind::Noise;
    };
    if (kind == WaveKind::Noise ||
        (isSequence_ && std::ranges::any_of(sound.sequences[op], isNoise))) {
      controls_.noise = noise.samples();
    }
  }

  // From phases to samples. A spread unison also fills the run's side.
  HWY_NOINLINE void operator()(const SampleRun& run, float* x) const {
    unison_(run, x, [&](float* phases) HWY_ATTR { renderCopy(run, phases); });
    if (stepsPerUnit_ == 0) return;
    const auto rounded = [steps = stepsPerUnit_](Vector y)
                             HWY_ATTR { return hn::Round(y * all(steps)) * all(1 / steps); };
    float* const sides = unison_.isSpread() ? run.side() : nullptr;
    run.map(x, x, [&](Vector y, std::size_t at) HWY_ATTR {
      if (sides == nullptr) return rounded(y);
      const Vector side = hn::LoadU(kFloats, sides + at);
      const Vector left = rounded(y - side), right = rounded(y + side);
      hn::StoreU((right - left) * all(0.5F), kFloats, sides + at);
      return (right + left) * all(0.5F);
    });
  }

 private:
  HWY_NOINLINE void renderCopy(const SampleRun& run, float* x) const {
    sync_(run, x, [&](float* phases) HWY_ATTR { renderWave(run, phases); });
  }

  HWY_NOINLINE void renderWave(const SampleRun& run, float* x) const {
    if (isReversed_) {
      run.map(x, x,
              [](Vector phase, std::size_t) HWY_ATTR { return reversedPhase(wrapped(phase)); });
    }
    if (isShaped_) {
      run.map(x, x, [&](Vector phase, std::size_t at) HWY_ATTR {
        return shapedPhase(wrapped(phase), shape_.at(run.time(at)));
      });
    }
    isSequence_ ? sequence_(run, controls_, x) : wave_(run, controls_, x);
  }

  Unison unison_;
  HardSync sync_;
  Ramp shape_;
  WaveControls controls_;
  WaveReader wave_;
  float stepsPerUnit_;  // of the bit reduction
  bool isShaped_, isReversed_, isSequence_;
  WaveSequence sequence_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
