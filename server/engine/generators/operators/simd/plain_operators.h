// An operator's audio is out = base + wave(phase + phaseInput) * gain * gainInput. These are the
// short cuts for a plain sine or table that has neither feedback nor a gainInput.
#pragma once

#include "engine/generators/operators/operator_state.h"
#include "engine/voice/simd/table_stream.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct OperatorWiring {
  const float* phaseInput = nullptr;  // cycles; null is none
  const float* gainInput = nullptr;   // null is none
  const float* base = nullptr;        // may be `out`
  float* out = nullptr;
  TableStream* stream = nullptr;  // if not null, may be filled in place of `out`
  // As `base` and `out`, for the side signal of a spread unison. Null without one.
  const float* sideBase = nullptr;
  float* sideOut = nullptr;
};

// In one loop. The phase is worked out afresh for each frame, as a float: over one
// tick, the rounding stays below the error of the sine itself.
template <bool IsModulated, bool IsSteady>
HWY_INLINE void runSine(const Block& block, Vector start, const Ramp& increment, Ramp gain,
                        const OperatorWiring& wiring) {
  const Vector bend = increment.step * all(0.5F);
  const Ramp meanIncrement(increment.value - bend, bend);  // over the frames before each
  const float* const input = wiring.phaseInput;
  const float* const base = wiring.base;
  float* const out = wiring.out;
  const float* const times = block.frameNumbers;
  for (std::size_t first = 0, size = block.size; first < size; first += kUnrolledSize) {
    Vector x[kUnroll];
#pragma GCC unroll 4
    for (std::size_t n = 0; n < kUnroll; ++n) {
      const std::size_t at = first + n * kVectorLanes;
      const Vector time = hn::Load(kFloats, times + at);
      const Vector phase =
          hn::MulAdd(time, IsSteady ? increment.value : meanIncrement.at(time), start);
      x[n] = centred(IsModulated ? phase + hn::Load(kFloats, input + at) : phase);
    }
    sines(x);
#pragma GCC unroll 4
    for (std::size_t n = 0; n < kUnroll; ++n) {
      const std::size_t at = first + n * kVectorLanes;
      hn::Store(hn::MulAdd(x[n], gain.next(), hn::Load(kFloats, base + at)), kFloats, out + at);
    }
  }
}

// `increment` is by frames, `gain` by vectors, and `start` is the phase of the first frame.
HWY_INLINE void renderSine(const Block& block, PhaseVector start, const Ramp& increment,
                           const Ramp& gain, const OperatorWiring& wiring) {
  const Vector phase = block.spread(toCycles(start));
  const Ramp wide = block.spread(increment);
  const bool isSteady = isAll(increment.step, 0);
  if (wiring.phaseInput == nullptr) {
    if (isSteady) return runSine<false, true>(block, phase, wide, gain, wiring);
    return runSine<false, false>(block, phase, wide, gain, wiring);
  }
  if (isSteady) return runSine<true, true>(block, phase, wide, gain, wiring);
  runSine<true, false>(block, phase, wide, gain, wiring);
}

HWY_INLINE void renderTable(const Block& block, const TableReader<Vector> reader, Accumulator phase,
                            const Ramp& gain, const OperatorWiring& wiring) {
  std::int32_t* const starts = block.pass.scratch.indices.data();
  float* const fractions = block.pass.scratch.work[buffer::Wave].data();
  const float* const input = wiring.phaseInput;
  const std::size_t size = block.size;
  for (std::size_t at = 0; input == nullptr && at < size; at += kVectorLanes) {
    hn::Store(reader.locate(phase.nextCounts(), starts + at, kCyclesPerCount), kFloats,
              fractions + at);
  }
  for (std::size_t at = 0; input != nullptr && at < size; at += kVectorLanes) {
    const Vector x = centred(phase.next(hn::Load(kFloats, input + at)));
    hn::Store(reader.locate(TableReader<Vector>::guarded(x), starts + at), kFloats, fractions + at);
  }

  TableStream stream;
  stream.reader = reader, stream.gain = gain;
  stream.starts = starts, stream.fractions = fractions, stream.base = wiring.base;
  if (wiring.stream != nullptr) {
    *wiring.stream = stream;
    return;
  }
  float* const out = wiring.out;
  for (std::size_t at = 0; at < size; at += kVectorLanes) hn::Store(stream(at), kFloats, out + at);
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
