// One operator's audio, by the shortest way that its settings allow.
#pragma once

#include "engine/generators/operators/simd/oscillator.h"
#include "engine/generators/operators/simd/plain_operators.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// Any operator but a plain sine.
class Operator {
 public:
  HWY_INLINE Operator(const Block& block, std::size_t op, const OperatorWiring& wiring,
                      const Accumulator& phase, const Ramp& gain)
      : block_(block),
        op_(op),
        wiring_(wiring),
        rows_(rowsOf(block.group)[op]),
        phase_(phase),
        gain_(gain) {}

  HWY_NOINLINE void renderSineInStages() const {
    renderInStages([](const SampleRun& run, float* x) HWY_ATTR {
      run.map(x, x, [](Vector phase, std::size_t) HWY_ATTR { return sine(centred(phase)); });
    });
  }

  HWY_NOINLINE void renderPlainTable(const Wave& wave) const {
    const BandLimit limit(block_, rows_, hn::Abs(block_.load(rows_.increment)));
    if (limit.isFading) return renderFadingTable(wave, limit);
    renderTable(block_, {wave.table, limit.level}, phase_, gain_, wiring_);
  }

  HWY_NOINLINE void renderOscillator(Noise& noise) const {
    renderInStages(Oscillator(block_, op_, block_.load(rows_.increment), noise));
  }

 private:
  HWY_NOINLINE void renderFadingTable(const Wave& wave, const BandLimit& limit) const {
    WaveControls controls;
    controls.limit = limit;
    WaveReader reader;
    reader.open(&wave, limit);
    renderInStages([&](const SampleRun& run, float* x) HWY_ATTR { reader(run, controls, x); });
  }

  // `wave` is as Oscillator's call operator.
  template <class WaveFunction>
  HWY_INLINE void renderInStages(const WaveFunction& wave) const {
    Scratch& scratch = block_.pass.scratch;
    const SampleRun whole{block_.size, block_.frameNumbers, static_cast<float>(block_.frames), 0,
                          scratch};
    float* samples = scratch.work[buffer::Phases].data();
    Accumulator phase = phase_;
    whole.map(wiring_.phaseInput ? wiring_.phaseInput : scratch.silence.data(), samples,
              [&](Vector offset, std::size_t) HWY_ATTR { return phase.next(offset); });

    // Pi radians times the mean of two outputs is a quarter cycle times their sum.
    const Ramp feedback =
        block_.follow(rows_.feedback, block_.parameter(param::op<"feedback">(op_)) * all(0.25F));
    if (feedback.isZero()) {
      wave(whole, samples);
    } else {
      feedBack(wave, feedback, samples, scratch.work[buffer::Wave].data());
      samples = scratch.work[buffer::Wave].data();
    }

    addTo(whole, samples, wiring_.base, wiring_.out);
    if (wiring_.sideOut != nullptr)
      addTo(whole, scratch.work[buffer::Side].data(), wiring_.sideBase, wiring_.sideOut);
  }

  HWY_INLINE void addTo(const SampleRun& whole, const float* samples, const float* base,
                        float* out) const {
    Ramp gain = gain_;
    whole.map(samples, out,
              [&gain, factors = wiring_.gainInput, base](Vector y, std::size_t at) HWY_ATTR {
                if (factors != nullptr) y *= hn::Load(kFloats, factors + at);
                return hn::MulAdd(y, gain.next(), hn::Load(kFloats, base + at));
              });
  }

  template <class WaveFunction>
  HWY_INLINE void feedBack(const WaveFunction& wave, Ramp feedback, const float* phases,
                           float* waves) const {
    Vector last = block_.load(rows_.lastOutput);
    Vector before = block_.load(rows_.outputBefore);
    Ramp times(all(0), all(1));
    for (std::size_t at = 0; at < block_.size; at += block_.stride) {
      const Vector depth = feedback.next();
      const Vector phase = hn::MulAdd(depth, before, block_.loadFrame(phases, at));
      HWY_ALIGN float x[kVectorLanes], time[kVectorLanes];
      hn::Store(hn::MulAdd(depth, last, phase), kFloats, x);
      hn::Store(times.next(), kFloats, time);
      wave({kVectorLanes, time, static_cast<float>(block_.frames), at, block_.pass.scratch}, x);
      before = last;
      last = hn::Load(kFloats, x);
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
  using enum OperatorPlan::Route;
  const OperatorPlan::Route route = plansOf(block.pass)[op].route;
  const Ramp gains = block.byVectors(gain);
  if (route == Sine) return renderSine(block, start, increment, gains, wiring);
  const Operator other(block, op, wiring, Accumulator(block, start, increment), gains);
  if (route == Table) return other.renderPlainTable(*soundOf(block.pass).waves[op]);
  if (route == SineInStages) return other.renderSineInStages();
  other.renderOscillator(noise);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
