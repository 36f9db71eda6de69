// Detuned copies of an operator, from its own phase and one slow "beat" phase.
//
// Spread copies are panned at constant power, in a mid and a side signal. No copy is inverted or
// delayed, so in mono the outermost only lose 3 dB. Each side gets both flat and sharp ones.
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
    isSpread_ = plansOf(block.pass)[op].isSpread;
    if (isSpread_)
      spread_ = block.spread(block.follow(rows.spread, param::op<"unison/spread">(op)));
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
    if (isSpread_) return spreadPhases(run, x, copy);
    if (pairs_ > 0) {
      run.map(x, x, [&](Vector phase, std::size_t at) HWY_ATTR {
        return unisonPhase(wrapped(phase), beats_[0].at(run.time(at)), pairs_);
      });
    }
    copy(x);
  }

  HWY_INLINE bool isSpread() const { return isSpread_; }

  Vector highestIncrement;

 private:
  // These and the gains below are A. Szabo's measurements of the JP-8000.
  static constexpr float kSupersawOffsets[kSupersawCopies] = {
      -0.11002313F, -0.06288439F, -0.01952356F, 0, 0.01991221F, 0.06216538F, 0.10745242F};

  // The copies so far.
  struct Sum {
    const float *mid, *side;
  };

  // Of the copy that is `n` steps from the centre, in -1..1.
  static constexpr float placeOf(int n, int pairs) {
    return static_cast<float>(n % 2 == 0 ? -n : n) / static_cast<float>(pairs);
  }

  // Adds the copy that is `beat` ahead of x.
  template <class Copy>
  HWY_INLINE void addCopy(const SampleRun& run, const float* x, Ramp beat, float place,
                          const Copy& copy, Sum& sum) const {
    float* const one = run.scratch.work[buffer::UnisonCopy].data();
    float* const total = run.scratch.work[buffer::UnisonSum].data();
    run.map(x, one,
            [&](Vector phase, std::size_t at) HWY_ATTR { return phase + beat.at(run.time(at)); });
    copy(one);
    if (isSpread_) return addPanned(run, one, place, sum);
    run.map(sum.mid, total,
            [&](Vector y, std::size_t at) HWY_ATTR { return y + hn::Load(kFloats, one + at); });
    sum.mid = total;
  }

  HWY_NOINLINE void addPanned(const SampleRun& run, const float* one, float place, Sum& sum) const {
    const Vector from = spread_.value * all(place / 8);  // cycles
    const Vector to = spread_.at(all(run.lastTime)) * all(place / 8);
    const auto gainAt = [&](float start) HWY_ATTR {
      const Vector first = sine(from + all(start));
      return Ramp(first, (sine(to + all(start)) - first) * all(1 / std::max(run.lastTime, 1.F)));
    };
    const Ramp midGain = gainAt(0.25F), sideGain = gainAt(0);
    float* const total = run.scratch.work[buffer::UnisonSum].data();
    float* const sides = run.side();
    const auto [mid, side] = sum;
    for (std::size_t at = 0, size = run.size; at < size; at += kVectorLanes) {
      const Vector y = hn::Load(kFloats, one + at), time = run.time(at);
      hn::Store(hn::MulAdd(y, midGain.at(time), hn::Load(kFloats, mid + at)), kFloats, total + at);
      hn::StoreU(hn::MulAdd(y, sideGain.at(time), hn::LoadU(kFloats, side + at)), kFloats,
                 sides + at);
    }
    sum = {total, sides};
  }

  HWY_INLINE void scaleSide(const SampleRun& run, std::size_t at, Vector gain) const {
    if (isSpread_) hn::StoreU(hn::LoadU(kFloats, run.side() + at) * gain, kFloats, run.side() + at);
  }

  template <class Copy>
  HWY_INLINE void stack(const SampleRun& run, float* x, const Copy& copy) const {
    Sum sum{run.scratch.silence.data(), run.scratch.silence.data()};
    for (int n = -pairs_; n <= pairs_; ++n) {
      addCopy(run, x, {beats_[0].value * all(n), beats_[0].step * all(n)}, placeOf(n, pairs_), copy,
              sum);
    }
    const Vector share = all(1.F / static_cast<float>(2 * pairs_ + 1));
    run.map(sum.mid, x, [&](Vector y, std::size_t at) HWY_ATTR {
      scaleSide(run, at, share);
      return y * share;
    });
  }

  template <class Copy>
  HWY_INLINE void supersaw(const SampleRun& run, float* x, const Copy& copy) const {
    constexpr int kCentre = kSupersawCopies / 2;
    Sum outer{run.scratch.silence.data(), run.scratch.silence.data()};
    for (int n = -kCentre; n <= kCentre; ++n) {
      if (n != 0) addCopy(run, x, beats_[n + kCentre], placeOf(n, kCentre), copy, outer);
    }
    run.map(x, x, [&](Vector phase, std::size_t at) HWY_ATTR {
      return phase + beats_[kCentre].at(run.time(at));
    });
    copy(x);
    run.map(x, x, [&](Vector y, std::size_t at) HWY_ATTR {
      const Vector mix = mix_.at(run.time(at));
      const Vector centre = polynomial(mix, 0.99785F, -0.55366F);
      const Vector others = polynomial(mix, 0.044372F, 1.2841F, -0.73764F);
      const Vector size =
          hn::Sqrt(hn::MulAdd(others * others, all(kSupersawCopies - 1), centre * centre));
      if (isSpread_) scaleSide(run, at, others / size);
      return hn::MulAdd(y, centre, hn::Load(kFloats, outer.mid + at) * others) / size;
    });
  }

  // The phase mode has no copies to pan, so each side is at its own place in the beating.
  template <class Copy>
  HWY_INLINE void spreadPhases(const SampleRun& run, float* x, const Copy& copy) const {
    const auto sideOf = [&](float lead, float* out) HWY_ATTR {
      run.map(x, out, [&](Vector phase, std::size_t at) HWY_ATTR {
        const Vector time = run.time(at);
        return unisonPhase(wrapped(phase),
                           hn::MulAdd(spread_.at(time), all(lead), beats_[0].at(time)), pairs_);
      });
      copy(out);
    };
    float* const left = run.scratch.work[buffer::UnisonCopy].data();
    sideOf(-0.15F, left);
    sideOf(0.15F, x);
    run.map(x, x, [&](Vector right, std::size_t at) HWY_ATTR {
      const Vector side = (right - hn::Load(kFloats, left + at)) * all(0.5F);
      hn::StoreU(side, kFloats, run.side() + at);
      return right - side;
    });
  }

  UnisonMode mode_ = UnisonMode::Stack;
  int pairs_ = 0;
  Ramp beats_[kSupersawCopies];
  Ramp mix_, spread_;
  bool isSpread_ = false;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
