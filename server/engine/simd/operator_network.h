// Wires the four operators together as the algorithm and their modes say.
#pragma once

#include <numbers>

#include "engine/algorithms.h"
#include "engine/simd/operator.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class OperatorNetwork {
 public:
  // The last operator may fill `stream`, if there is one, and leave the sum to that.
  HWY_INLINE OperatorNetwork(const Block& block, Noise& noise, TableStream* stream)
      : block_(block),
        parameters_(block.pass.parameters),
        scratch_(block.pass.scratch),
        algorithm_(kAlgorithms[parameters_.as<std::size_t>(param::part<"algorithm">())]),
        noise_(noise),
        stream_(stream),
        sum_(scratch_.silence.data()) {}

  // `note` is in cycles a frame. Returns the sum of the carriers: Scratch::voice, or its silence.
  HWY_INLINE const float* render(Vector note) {
    unsigned heard = 0;
    for (std::size_t op = kOperators; op-- > 0;) {
      const bool reaches = isCarrier(op) || (algorithm_[op] & heard) != 0;
      if (reaches && !parameters_.isAlways(gainParameter(op), 0)) heard |= 1U << op;
    }
    for (std::size_t op = 0; op < kOperators; ++op) run(op, note, (heard >> op & 1) != 0);
    return sum_;
  }

 private:
  bool isCarrier(std::size_t op) const { return algorithm_[op] == 0; }

  ParamId gainParameter(std::size_t op) const {
    return isCarrier(op) ? param::op<"level">(op) : param::op<"index">(op);
  }

  HWY_INLINE Vector incrementOf(std::size_t op, Vector note) const {
    Vector ratio = block_.parameter(param::op<"ratio">(op));
    if (!parameters_.isAlways(param::op<"semitones">(op), 0)) {
      ratio *= exp2(block_.parameter(param::op<"semitones">(op)) * all(1.F / 12));
    }
    if (parameters_.isAlways(param::op<"offset">(op), 0)) return note * ratio;
    return hn::MulAdd(note, ratio,
                      block_.parameter(param::op<"offset">(op)) * all(1 / block_.rate));
  }

  HWY_INLINE Vector gainOf(std::size_t op, OperatorMode mode, Vector increment) const {
    // What is past the Nyquist frequency could only be heard as an alias.
    const Vector audible = clamp(hn::NegMulAdd(hn::Abs(increment), all(200), all(100)), 0, 1);
    const Vector gain = block_.parameter(gainParameter(op)) * audible;
    if (isCarrier(op) || mode == OperatorMode::Amplitude) return gain;
    if (mode == OperatorMode::Phase) return gain * all(0.5F / std::numbers::pi_v<float>);
    return mode == OperatorMode::Frequency ? gain * increment : hn::Min(gain, all(1));
  }

  HWY_INLINE void run(std::size_t op, Vector note, bool isHeard) {
    // The phase runs even in silence, so that it is the same whenever the operator comes in.
    OperatorRows& rows = block_.group.rows.operators[op];
    const Vector lastIncrement = incrementOf(op, note);
    Ramp increment = block_.follow(rows.increment, lastIncrement);
    PhaseVector start = block_.load(rows.phase);
    const Vector cycles = sumOf(increment, all(static_cast<float>(block_.frames)));
    PhaseVector end = start + toCounts(cycles);
    for (unsigned from = integrated_ & phaseModulators_[op]; from != 0; from &= from - 1) {
      end += gained_[std::countr_zero(from)];
    }
    block_.store(rows.phase, end);
    if (!isHeard) return;

    const auto mode = parameters_.as<OperatorMode>(param::op<"mode">(op));
    const Ramp gain = block_.follow(rows.gain, gainOf(op, mode, lastIncrement));
    if (!parameters_.isAlways(param::op<"phase">(op), 0)) {
      const Ramp offset = block_.follow(rows.phaseOffset, param::op<"phase">(op));
      start += toCounts(offset.value);
      increment.value += offset.step;
    }

    OperatorWiring wiring{.base = scratch_.silence.data()};
    if ((phaseModulators_[op] | gainModulators_[op]) != 0) {
      wiring.phaseInput = join<false>(phaseModulators_[op], scratch_.phaseInput.data());
      wiring.gainInput = join<true>(gainModulators_[op], scratch_.gainInput.data());
    }
    if (isCarrier(op)) {
      wiring.base = sum_;
      if (op == kOperators - 1) wiring.stream = stream_;
      sum_ = wiring.out = scratch_.voice.data();
    } else {
      const bool isIntegrated = mode == OperatorMode::Frequency;
      wiring.out = isIntegrated ? scratch_.phases.data() : scratch_.modulators[op].data();
    }
    renderOperator(block_, op, wiring, start, increment, gain, noise_);
    if (!isCarrier(op)) passOn(op, mode, gain);
  }

  // The sum or the product of some modulators' outputs, or null for none.
  template <bool Multiplies>
  HWY_INLINE const float* join(unsigned modulators, float* out) const {
    const float* joined = nullptr;
    for (; modulators != 0; modulators &= modulators - 1) {
      const float* next = scratch_.modulators[std::countr_zero(modulators)].data();
      for (std::size_t at = 0; joined != nullptr && at < block_.size; at += kVectorLanes) {
        const Vector a = hn::Load(kFloats, joined + at), b = hn::Load(kFloats, next + at);
        hn::Store(Multiplies ? a * b : a + b, kFloats, out + at);
      }
      joined = joined == nullptr ? next : out;
    }
    return joined;
  }

  // Leaves in the modulator's buffer what its targets add to their phase or multiply by.
  HWY_INLINE void passOn(std::size_t op, OperatorMode mode, const Ramp& gain) {
    const bool movesPhase = mode == OperatorMode::Phase || mode == OperatorMode::Frequency;
    for (std::size_t target = op + 1; target < kOperators; ++target) {
      (movesPhase ? phaseModulators_ : gainModulators_)[target] |= (algorithm_[op] >> target & 1)
                                                                   << op;
    }
    if (mode == OperatorMode::Frequency) integrate(op);
    if (movesPhase) return;
    float* const out = scratch_.modulators[op].data();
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
      hn::StoreU(cycles, kFloats, scratch_.modulators[op].data() + at);
      cycles += block_.loadFrame(scratch_.phases.data(), at);
    }
    gained_[op] = toCounts(cycles);
    integrated_ |= 1U << op;
  }

  const Block& block_;
  const ParameterSet& parameters_;
  Scratch& scratch_;
  const Algorithm& algorithm_;
  Noise& noise_;
  TableStream* stream_;
  const float* sum_;
  std::array<std::uint8_t, kOperators> phaseModulators_{}, gainModulators_{};  // bits
  unsigned integrated_ = 0;
  PhaseVector gained_[kOperators];
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
