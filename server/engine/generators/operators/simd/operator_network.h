// Wires the four operators together as the algorithm and their modes say.
#pragma once

#include <numbers>

#include "engine/generators/operators/simd/operator.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class OperatorNetwork {
 public:
  // The last operator may fill `stream`, if there is one, and leave the sum to that.
  HWY_INLINE OperatorNetwork(const Block& block, Noise& noise, TableStream* stream)
      : block_(block),
        scratch_(block.pass.scratch),
        noise_(noise),
        stream_(stream),
        sum_(scratch_.silence.data()) {}

  // `note` is in cycles a frame. Returns the sum of the carriers: Scratch::voice, or its silence.
  HWY_INLINE Signal render(Vector note) {
    const OperatorPlans& plans = plansOf(block_.pass);
    for (std::size_t op = 0; op < kOperators; ++op) run(op, plans[op], note);
    return side_ == nullptr ? Signal{sum_} : toLeftAndRight();
  }

 private:
  HWY_NOINLINE Signal toLeftAndRight() const {
    float* const left = scratch_.voice[0].data();
    float* const right = scratch_.voice[1].data();
    for (std::size_t at = 0; at < block_.size; at += kVectorLanes) {
      const Vector mid = hn::Load(kFloats, sum_ + at), side = hn::Load(kFloats, side_ + at);
      hn::Store(mid - side, kFloats, left + at);
      hn::Store(mid + side, kFloats, right + at);
    }
    return {left, right};
  }
  HWY_INLINE Vector incrementOf(std::size_t op, const OperatorPlan& plan, Vector note) const {
    Vector ratio = block_.parameter(param::op<"ratio">(op));
    if (!plan.isRetuned) return note * ratio;
    if (!block_.pass.parameters.isAlways(param::op<"semitones">(op), 0)) {
      ratio *= exp2(block_.parameter(param::op<"semitones">(op)) * all(1.F / 12));
    }
    return hn::MulAdd(note, ratio,
                      block_.parameter(param::op<"offset">(op)) * all(1 / block_.rate));
  }

  HWY_INLINE Vector gainOf(const OperatorPlan& plan, Vector increment) const {
    // What is past the Nyquist frequency could only be heard as an alias.
    const Vector audible = clamp(hn::NegMulAdd(hn::Abs(increment), all(200), all(100)), 0, 1);
    const Vector gain = block_.parameter(plan.gain) * audible;
    if (plan.isCarrier) return gain;
    if (plan.mode == OperatorMode::Phase) return gain * all(0.5F / std::numbers::pi_v<float>);
    if (plan.mode == OperatorMode::Frequency) return gain * increment;
    return plan.mode == OperatorMode::Amplitude ? gain : hn::Min(gain, all(1));
  }

  HWY_INLINE void run(std::size_t op, const OperatorPlan& plan, Vector note) {
    // The phase runs even in silence, so that it is the same whenever the operator comes in.
    OperatorRows& rows = rowsOf(block_.group)[op];
    const Vector lastIncrement = incrementOf(op, plan, note);
    Ramp increment = block_.follow(rows.increment, lastIncrement);
    PhaseVector start = block_.load(rows.phase);
    const Vector cycles = sumOf(increment, all(static_cast<float>(block_.frames)));
    PhaseVector end = start + toCounts(cycles);
    for (unsigned from = plan.frequencyModulators; from != 0; from &= from - 1) {
      end += gained_[std::countr_zero(from)];
    }
    block_.store(rows.phase, end);
    if (plan.route == OperatorPlan::Route::Unheard) return;

    const Ramp gain = block_.follow(rows.gain, gainOf(plan, lastIncrement));
    if (plan.hasPhaseOffset) {
      const Ramp offset = block_.follow(rows.phaseOffset, param::op<"phase">(op));
      start += toCounts(offset.value);
      increment.value += offset.step;
    }

    OperatorWiring wiring{
        .phaseInput = join<false>(plan.phaseModulators, scratch_.work[buffer::PhaseInput].data()),
        .gainInput = join<true>(plan.gainModulators, scratch_.work[buffer::GainInput].data()),
        .base = scratch_.silence.data()};
    if (plan.isCarrier) {
      wiring.base = sum_;
      if (plan.isSpread) {
        wiring.sideBase = side_ == nullptr ? scratch_.silence.data() : side_;
        side_ = wiring.sideOut = scratch_.voice[1].data();
      }
      if (op == kOperators - 1 && side_ == nullptr) wiring.stream = stream_;
      sum_ = wiring.out = scratch_.voice[0].data();
    } else {
      const bool isIntegrated = plan.mode == OperatorMode::Frequency;
      wiring.out = isIntegrated ? scratch_.work[buffer::Phases].data()
                                : scratch_.work[buffer::Modulators + op].data();
    }
    renderOperator(block_, op, wiring, start, increment, gain, noise_);
    if (!plan.isCarrier && plan.mode != OperatorMode::Phase) passOn(op, plan.mode, gain);
  }

  // The sum or the product of some modulators' outputs, or null for none.
  template <bool Multiplies>
  HWY_INLINE const float* join(unsigned modulators, float* out) const {
    if (modulators == 0) return nullptr;
    const float* joined = scratch_.work[buffer::Modulators + std::countr_zero(modulators)].data();
    while ((modulators &= modulators - 1) != 0) {
      const float* next = scratch_.work[buffer::Modulators + std::countr_zero(modulators)].data();
      for (std::size_t at = 0; at < block_.size; at += kVectorLanes) {
        const Vector a = hn::Load(kFloats, joined + at), b = hn::Load(kFloats, next + at);
        hn::Store(Multiplies ? a * b : a + b, kFloats, out + at);
      }
      joined = out;
    }
    return joined;
  }

  // Leaves in the modulator's buffer what its targets add to their phase or multiply by.
  HWY_INLINE void passOn(std::size_t op, OperatorMode mode, const Ramp& gain) {
    if (mode == OperatorMode::Frequency) return integrate(op);
    float* const out = scratch_.work[buffer::Modulators + op].data();
    Ramp dry(all(1), all(0));
    if (mode == OperatorMode::Ring)
      dry = block_.byVectors({all(1) - gain.value, hn::Neg(gain.step)});
    for (std::size_t at = 0; at < block_.size; at += kVectorLanes) {
      hn::Store(hn::Load(kFloats, out + at) + dry.next(), kFloats, out + at);
    }
  }

  // A change of frequency is a growing change of phase, which the targets keep after the block.
  HWY_NOINLINE void integrate(std::size_t op) {
    Vector cycles = all(0);
    for (std::size_t at = 0; at < block_.size; at += block_.stride) {
      hn::StoreU(cycles, kFloats, scratch_.work[buffer::Modulators + op].data() + at);
      cycles += block_.loadFrame(scratch_.work[buffer::Phases].data(), at);
    }
    gained_[op] = toCounts(cycles);
  }

  const Block& block_;
  Scratch& scratch_;
  Noise& noise_;
  TableStream* stream_;
  const float* sum_;
  const float* side_ = nullptr;  // half of right less left, if a carrier is spread
  PhaseVector gained_[kOperators];
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
