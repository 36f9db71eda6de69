#pragma once

#include "dsp/simd/phase_shapers.h"
#include "engine/simd/block.h"
#include "engine/simd/lfos.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Detuned copies of an operator, from its own phase and one slow "beat" phase.
class Unison {
 public:
  static bool isOn(const ParameterSet& parameters, std::size_t op) {
    return parameters.value(param::op<"unison/voices">(op)) > 1 ||
           parameters.as<UnisonMode>(param::op<"unison/mode">(op)) == UnisonMode::Supersaw;
  }

  // Moves the beat on by the block. `increment` is the operator's, in cycles a frame.
  HWY_INLINE Unison(const Block& block, std::size_t op, Vector increment)
      : highestIncrement(hn::Abs(increment)) {
    const ParameterSet& parameters = block.pass.parameters;
    if (!isOn(parameters, op)) return;
    mode_ = parameters.as<UnisonMode>(param::op<"unison/mode">(op));
    pairs_ = parameters.as<int>(param::op<"unison/voices">(op)) / 2;

    OperatorRows& rows = block.group.rows.operators[op];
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

  // `copy` gives one copy's output for a phase.
  template <class Copy>
  HWY_INLINE Vector operator()(Vector x, Vector time, const Copy& copy) const {
    if (mode_ == UnisonMode::Supersaw) return supersaw(x, time, copy);
    if (pairs_ == 0) return copy(x);
    const Vector beat = beats_[0].at(time);
    if (mode_ == UnisonMode::Phase) return copy(unisonPhase(wrapped(x), beat, pairs_));
    Vector sum = all(0);
    for (int n = -pairs_; n <= pairs_; ++n) sum += copy(hn::MulAdd(beat, all(n), x));
    return sum * all(1.F / static_cast<float>(2 * pairs_ + 1));
  }

  Vector highestIncrement;

 private:
  // These and the gains below are A. Szabo's measurements of the JP-8000.
  static constexpr float kSupersawOffsets[kSupersawCopies] = {
      -0.11002313F, -0.06288439F, -0.01952356F, 0, 0.01991221F, 0.06216538F, 0.10745242F};

  template <class Copy>
  HWY_INLINE Vector supersaw(Vector x, Vector time, const Copy& copy) const {
    const Vector mix = mix_.at(time);
    const Vector centre = polynomial(mix, 0.99785F, -0.55366F);
    const Vector side = polynomial(mix, 0.044372F, 1.2841F, -0.73764F);
    Vector sum = all(0);
    for (std::size_t n = 0; n < kSupersawCopies; ++n) {
      sum = hn::MulAdd(copy(x + beats_[n].at(time)), n == kSupersawCopies / 2 ? centre : side, sum);
    }
    return sum / hn::Sqrt(hn::MulAdd(side * side, all(kSupersawCopies - 1), centre * centre));
  }

  UnisonMode mode_ = UnisonMode::Stack;
  int pairs_ = 0;
  Ramp beats_[kSupersawCopies];
  Ramp mix_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
