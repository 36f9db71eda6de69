// Detuned copies of an operator, from its own phase and one slow "beat" phase.
#pragma once

#include "dsp/waves/simd/phase_shapers.h"
#include "engine/generators/operators/simd/sample_run.h"
#include "engine/modulation/simd/lfos.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class Unison {
 public:
  // Moves the beat on by the block. `increment` is the operator's, in cycles a frame.
  HWY_INLINE Unison(const Block& block, std::size_t op, Vector increment)
      : highestIncrement(hn::Abs(increment)) {
    const ParameterSet& parameters = block.pass.parameters;
    if (!hasUnison(parameters, op)) return;
    mode_ = parameters.as<UnisonMode>(param::op<"unison/mode">(op));
    pairs_ = parameters.as<int>(param::op<"unison/voices">(op)) / 2;

    OperatorRows& rows = rowsOf(block.group)[op];
    const Vector detuned = increment * block.parameter(param::op<"unison/detune">(op));
    const Vector step = syncedRate(block.parameter(param::op<"unison/sync">(op)), detuned,
                                   block.pass.tempo / block.rate);
    const Ramp offset = block.follow(rows.beatOffset, param::op<"unison/phase">(op));
    const auto advance = [&](CountRow& row, float multiple) HWY_ATTR {
      const PhaseVector start = block.load(row);
      block.store(row, start + toCounts(step * all(multiple * static_cast<float>(block.frames))));
      return block.spread(Ramp(hn::MulAdd(offset.value, all(multiple), toCycles(start)),
                               (step + offset.step) * all(multiple)));
    };
    if (mode_ == UnisonMode::Supersaw) {
      for (std::size_t n = 0; n < kSupersawCopies; ++n) {
        beats_[n] = advance(rows.supersawPhases[n], kSupersawOffsets[n] / -kSupersawOffsets[0]);
      }
      mix_ = block.spread(block.follow(rows.supersawMix, param::op<"unison/mix">(op)));
      highestIncrement += hn::Abs(step);
    } else {
      beats_[0] = advance(rows.beat, 1);
      if (mode_ == UnisonMode::Stack) highestIncrement += hn::Abs(step) * all(pairs_);
    }
  }

  // From phases to samples. `copy` does the same for one copy, given its buffer.
  template <class Copy>
  HWY_INLINE void operator()(const SampleRun& run, float* x, const Copy& copy) const {
    if (mode_ == UnisonMode::Supersaw) return supersaw(run, x, copy);
    if (pairs_ > 0 && mode_ == UnisonMode::Stack) return stack(run, x, copy);
    if (pairs_ > 0) {
      run.map(x, x, [&](Vector phase, std::size_t at) HWY_ATTR {
        return unisonPhase(wrapped(phase), beats_[0].at(run.time(at)), pairs_);
      });
    }
    copy(x);
  }

  Vector highestIncrement;

 private:
  // These and the gains below are A. Szabo's measurements of the JP-8000.
  static constexpr float kSupersawOffsets[kSupersawCopies] = {
      -0.11002313F, -0.06288439F, -0.01952356F, 0, 0.01991221F, 0.06216538F, 0.10745242F};

  // Adds the copy that is `beat` ahead of x to `sum`, and returns the buffer of the new sum.
  template <class Copy>
  HWY_INLINE static const float* addCopy(const SampleRun& run, const float* x, Ramp beat,
                                         const Copy& copy, const float* sum) {
    float* const one = run.scratch.work[buffer::UnisonCopy].data();
    float* const total = run.scratch.work[buffer::UnisonSum].data();
    run.map(x, one,
            [&](Vector phase, std::size_t at) HWY_ATTR { return phase + beat.at(run.time(at)); });
    copy(one);
    run.map(sum, total,
            [&](Vector y, std::size_t at) HWY_ATTR { return y + hn::Load(kFloats, one + at); });
    return total;
  }

  template <class Copy>
  HWY_INLINE void stack(const SampleRun& run, float* x, const Copy& copy) const {
    const float* sum = run.scratch.silence.data();
    for (int n = -pairs_; n <= pairs_; ++n) {
      sum = addCopy(run, x, {beats_[0].value * all(n), beats_[0].step * all(n)}, copy, sum);
    }
    const Vector share = all(1.F / static_cast<float>(2 * pairs_ + 1));
    run.map(sum, x, [&](Vector y, std::size_t) HWY_ATTR { return y * share; });
  }

  template <class Copy>
  HWY_INLINE void supersaw(const SampleRun& run, float* x, const Copy& copy) const {
    constexpr std::size_t kCentre = kSupersawCopies / 2;
    const float* sides = run.scratch.silence.data();
    for (std::size_t n = 0; n < kSupersawCopies; ++n) {
      if (n != kCentre) sides = addCopy(run, x, beats_[n], copy, sides);
    }
    run.map(x, x, [&](Vector phase, std::size_t at) HWY_ATTR {
      return phase + beats_[kCentre].at(run.time(at));
    });
    copy(x);
    run.map(x, x, [&](Vector y, std::size_t at) HWY_ATTR {
      const Vector mix = mix_.at(run.time(at));
      const Vector centre = polynomial(mix, 0.99785F, -0.55366F);
      const Vector side = polynomial(mix, 0.044372F, 1.2841F, -0.73764F);
      return hn::MulAdd(y, centre, hn::Load(kFloats, sides + at) * side) /
             hn::Sqrt(hn::MulAdd(side * side, all(kSupersawCopies - 1), centre * centre));
    });
  }

  UnisonMode mode_ = UnisonMode::Stack;
  int pairs_ = 0;
  Ramp beats_[kSupersawCopies];
  Ramp mix_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
