// One operator's audio: out = base + wave(phase + phaseInput) * gain * gainInput.
#pragma once

#include "engine/simd/oscillator.h"
#include "engine/simd/table_stream.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct OperatorWiring {
  const float* phaseInput = nullptr;  // cycles; null is none
  const float* gainInput = nullptr;   // null is none
  const float* base = nullptr;        // may be `out`
  float* out = nullptr;
  TableStream* stream = nullptr;  // if not null, may be filled in place of `out`
};

// A plain sine, in one loop. Its phase is worked out afresh for each frame, as a float: over one
// tick, the rounding stays below the error of the sine itself. The last batch may overhang the
// block, into the buffers' padding.
template <bool IsModulated, bool IsSteady>
HWY_INLINE void renderSine(const Block& block, Vector start, const Ramp& increment, Ramp gain,
                           const OperatorWiring& wiring) {
  constexpr std::size_t kBatch = 4;
  const Vector bend = increment.step * all(0.5F);
  const Ramp meanIncrement(increment.value - bend, bend);  // over the frames before each
  const float* const input = wiring.phaseInput;
  const float* const base = wiring.base;
  float* const out = wiring.out;
  const float* const times = block.frameNumbers;
  for (std::size_t first = 0, size = block.size; first < size; first += kBatch * kVectorLanes) {
    Vector x[kBatch];
#pragma GCC unroll 4
    for (std::size_t n = 0; n < kBatch; ++n) {
      const std::size_t at = first + n * kVectorLanes;
      const Vector time = hn::Load(kFloats, times + at);
      const Vector phase =
          hn::MulAdd(time, IsSteady ? increment.value : meanIncrement.at(time), start);
      x[n] = centred(IsModulated ? phase + hn::Load(kFloats, input + at) : phase);
    }
    sines(x);
#pragma GCC unroll 4
    for (std::size_t n = 0; n < kBatch; ++n) {
      const std::size_t at = first + n * kVectorLanes;
      hn::Store(hn::MulAdd(x[n], gain.next(), hn::Load(kFloats, base + at)), kFloats, out + at);
    }
  }
}

// Any other operator.
class Operator {
 public:
  HWY_INLINE Operator(const Block& block, std::size_t op, const OperatorWiring& wiring,
                      const Accumulator& phase, const Ramp& gain)
      : block_(block),
        op_(op),
        wiring_(wiring),
        rows_(block.group.rows.operators[op]),
        phase_(phase),
        gain_(gain) {}

  HWY_NOINLINE void render(Noise& noise) const {
    const Vector increment = block_.load(rows_.increment);  // at the end of the block
    const ParameterSet& parameters = block_.pass.parameters;
    const Wave* wave = block_.pass.patch.sound.operatorWaves[op_].get();
    const WaveKind kind = wave == nullptr ? WaveKind::Sine : wave->kind;
    const bool isPlain = Oscillator::isPlain(parameters, op_);
    const bool isDirect =
        wiring_.gainInput == nullptr && parameters.isAlways(param::op<"feedback">(op_), 0);
    if (isPlain && kind == WaveKind::Sine) {
      return renderInStages([](Vector x, Vector, std::size_t)
                                HWY_ATTR { return sine(centred(x)); });
    }
    if (isPlain && isDirect && kind == WaveKind::Table) return renderTable(wave->table, increment);
    renderOscillator(increment, noise);
  }

 private:
  HWY_INLINE void renderTable(const Wavetable& table, Vector increment) const {
    const BandLimit limit(block_, rows_, hn::Abs(increment));
    const TableReader<Vector> reader(table, limit.level);
    if (!limit.isFading) return renderSteadyTable(reader);
    const TableReader<Vector> before(table, limit.levelBefore);
    renderInStages([&](Vector x, Vector time, std::size_t) HWY_ATTR {
      return lerp(reader(centred(x)), before(centred(x)), limit.shareBefore(time));
    });
  }

  HWY_INLINE void renderSteadyTable(const TableReader<Vector>& table) const {
    const TableReader<Vector> reader = table;  // which no store can alias
    std::int32_t* const starts = block_.pass.scratch.tableStarts.data();
    float* const fractions = block_.pass.scratch.wave.data();
    const float* const input = wiring_.phaseInput;
    const std::size_t size = block_.size;
    Accumulator phase = phase_;
    for (std::size_t at = 0; input == nullptr && at < size; at += kVectorLanes) {
      hn::Store(reader.locate(phase.nextCounts(), starts + at, kCyclesPerCount), kFloats,
                fractions + at);
    }
    for (std::size_t at = 0; input != nullptr && at < size; at += kVectorLanes) {
      const Vector x = centred(phase.next(hn::Load(kFloats, input + at)));
      hn::Store(reader.locate(TableReader<Vector>::guarded(x), starts + at), kFloats,
                fractions + at);
    }

    TableStream stream;
    stream.reader = reader, stream.gain = gain_;
    stream.starts = starts, stream.fractions = fractions, stream.base = wiring_.base;
    if (wiring_.stream != nullptr) {
      *wiring_.stream = stream;
      return;
    }
    float* const out = wiring_.out;
    for (std::size_t at = 0; at < size; at += kVectorLanes)
      hn::Store(stream(at), kFloats, out + at);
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

// `increment` and `gain` are by frames, and `start` is the phase of the first.
HWY_INLINE void renderOperator(const Block& block, std::size_t op, const OperatorWiring& wiring,
                               PhaseVector start, const Ramp& increment, const Ramp& gain,
                               Noise& noise) {
  const ParameterSet& parameters = block.pass.parameters;
  const Wave* wave = block.pass.patch.sound.operatorWaves[op].get();
  const bool isPlainSine = (wave == nullptr || wave->kind == WaveKind::Sine) &&
                           wiring.gainInput == nullptr && Oscillator::isPlain(parameters, op) &&
                           parameters.isAlways(param::op<"feedback">(op), 0);
  const Ramp gains = block.byVectors(gain);
  if (!isPlainSine) {
    return Operator(block, op, wiring, Accumulator(block, start, increment), gains).render(noise);
  }
  const Vector phase = block.spread(toCycles(start));
  const Ramp wide = block.spread(increment);
  const bool isSteady = isAll(increment.step, 0);
  if (wiring.phaseInput == nullptr) {
    if (isSteady) return renderSine<false, true>(block, phase, wide, gains, wiring);
    return renderSine<false, false>(block, phase, wide, gains, wiring);
  }
  if (isSteady) return renderSine<true, true>(block, phase, wide, gains, wiring);
  renderSine<true, false>(block, phase, wide, gains, wiring);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
