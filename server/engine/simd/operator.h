// One operator's audio: out = base + wave(phase + phaseInput) * gain * gainInput.
#pragma once

#include "engine/simd/oscillator.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct OperatorWiring {
  const float* phaseInput = nullptr;  // cycles; null is none
  const float* gainInput = nullptr;   // null is none
  const float* base = nullptr;        // may be `out`
  float* out = nullptr;
};

class Operator {
 public:
  // `increment` and `gain` are by frames, and `start` is the phase of the first.
  HWY_INLINE Operator(const Block& block, std::size_t op, const OperatorWiring& wiring,
                      PhaseVector start, const Ramp& increment, const Ramp& gain)
      : block_(block),
        op_(op),
        wiring_(wiring),
        rows_(block.group.rows.operators[op]),
        phase_(block, start, increment),
        gain_(block.byVectors(gain)) {}

  // `increment` is the one at the end of the block.
  HWY_INLINE void render(Vector increment, Noise& noise) const {
    const ParameterSet& parameters = block_.pass.parameters;
    const Wave* wave = block_.pass.patch.sound.operatorWaves[op_].get();
    const WaveKind kind = wave == nullptr ? WaveKind::Sine : wave->kind;
    const bool isPlain = Oscillator::isPlain(parameters, op_);
    const bool isDirect =
        wiring_.gainInput == nullptr && parameters.isAlways(param::op<"feedback">(op_), 0);
    if (isPlain && kind == WaveKind::Sine) {
      if (isDirect) return renderDirect([](Vector x) HWY_ATTR { return sine(x); });
      return renderInStages([](Vector x, Vector, std::size_t)
                                HWY_ATTR { return sine(centred(x)); });
    }
    if (isPlain && isDirect && kind == WaveKind::Table) return renderTable(wave->table, increment);
    renderOscillator(increment, noise);
  }

 private:
  // The usual case, in one loop. `wave` takes a phase in -0.5..0.5.
  template <class WaveFunction>
  HWY_INLINE void renderDirect(WaveFunction wave) const {
    Accumulator phase = phase_;
    Ramp gain = gain_;
    const auto [input, unused, base, out] = wiring_;
    const std::size_t size = block_.size;
    if (input == nullptr) {
      for (std::size_t at = 0; at < size; at += kVectorLanes) {
        const Vector y = wave(phase.next());
        hn::Store(hn::MulAdd(y, gain.next(), hn::Load(kFloats, base + at)), kFloats, out + at);
      }
      return;
    }
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      const Vector y = wave(centred(phase.next(hn::Load(kFloats, input + at))));
      hn::Store(hn::MulAdd(y, gain.next(), hn::Load(kFloats, base + at)), kFloats, out + at);
    }
  }

  HWY_NOINLINE void renderTable(const Wavetable& table, Vector increment) const {
    const BandLimit limit(block_, rows_, hn::Abs(increment));
    const TableReader<Vector> reader(table, limit.level);
    if (!limit.isFading) return renderSteadyTable(reader);
    const TableReader<Vector> before(table, limit.levelBefore);
    Ramp times = block_.times();
    renderDirect([&](Vector x) HWY_ATTR {
      return lerp(reader(x), before(x), limit.shareBefore(times.next()));
    });
  }

  HWY_INLINE void renderSteadyTable(const TableReader<Vector> reader) const {
    std::int32_t* const starts = block_.pass.scratch.tableStarts.data();
    float* const fractions = block_.pass.scratch.wave.data();
    const auto [input, unused, base, out] = wiring_;
    const std::size_t size = block_.size;
    Accumulator phase = phase_;
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      const Vector x = input ? centred(phase.next(hn::Load(kFloats, input + at))) : phase.next();
      hn::Store(reader.locate(x, starts + at), kFloats, fractions + at);
    }
    Ramp gain = gain_;
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      const Vector y = reader.interpolate(starts + at, hn::Load(kFloats, fractions + at));
      hn::Store(hn::MulAdd(y, gain.next(), hn::Load(kFloats, base + at)), kFloats, out + at);
    }
  }

  HWY_NOINLINE void renderOscillator(Vector increment, Noise& noise) const {
    renderInStages(Oscillator(block_, op_, increment, noise));
  }

  // `wave` is as Oscillator's call operator.
  template <class WaveFunction>
  HWY_NOINLINE void renderInStages(const WaveFunction& wave) const {
    Scratch& scratch = block_.pass.scratch;
    float* const phases = scratch.phases.data();
    float* const waves = scratch.wave.data();
    const float* input = wiring_.phaseInput ? wiring_.phaseInput : scratch.silence.data();
    const std::size_t size = block_.size;
    Accumulator phase = phase_;
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      hn::Store(phase.next(hn::Load(kFloats, input + at)), kFloats, phases + at);
    }

    // Pi radians times the mean of two outputs is a quarter cycle times their sum.
    const Ramp feedback =
        block_.follow(rows_.feedback, block_.parameter(param::op<"feedback">(op_)) * all(0.25F));
    if (feedback.isZero()) {
      Ramp times = block_.times();
      for (std::size_t at = 0; at < size; at += kVectorLanes) {
        hn::Store(wave(hn::Load(kFloats, phases + at), times.next(), at), kFloats, waves + at);
      }
    } else {
      feedBack(wave, feedback, phases, waves);
    }

    Ramp gain = gain_;
    for (std::size_t at = 0; at < size; at += kVectorLanes) {
      Vector y = hn::Load(kFloats, waves + at);
      if (wiring_.gainInput != nullptr) y *= hn::Load(kFloats, wiring_.gainInput + at);
      y = hn::MulAdd(y, gain.next(), hn::Load(kFloats, wiring_.base + at));
      hn::Store(y, kFloats, wiring_.out + at);
    }
  }

  template <class WaveFunction>
  HWY_INLINE void feedBack(const WaveFunction& wave, Ramp feedback, const float* phases,
                           float* waves) const {
    Vector last = block_.load(rows_.lastOutput);
    Vector before = block_.load(rows_.outputBefore);
    Ramp times(all(0), all(1));
    for (std::size_t at = 0; at < block_.size; at += block_.stride) {
      const Vector depth = feedback.next();
      const Vector x = hn::MulAdd(depth, before, block_.loadFrame(phases, at));
      before = last;
      last = wave(hn::MulAdd(depth, last, x), times.next(), at);
      hn::StoreU(last, kFloats, waves + at);
    }
    block_.store(rows_.lastOutput, last);
    block_.store(rows_.outputBefore, before);
  }

  const Block& block_;
  std::size_t op_;
  OperatorWiring wiring_;
  OperatorRows& rows_;
  Accumulator phase_;
  Ramp gain_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
