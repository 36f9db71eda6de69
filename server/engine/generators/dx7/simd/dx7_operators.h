// The audio of a block's six operators, from their frequencies and amplitudes for this pass.
#pragma once

#include "engine/generators/dx7/dx7_state.h"
#include "engine/voice/simd/block.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// By frames. A modulator's amplitude is in cycles.
struct Dx7Oscillator {
  HWY_INLINE Dx7Oscillator() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  HWY_INLINE Vector nextCycles() {
    const Vector now = toCycles(phase);
    phase += step;
    return now;
  }

  PhaseVector phase, step;
  Ramp amplitude;
};

class Dx7Operators {
 public:
  HWY_INLINE Dx7Operators(const Block& block, const Dx7Algorithm& algorithm)
      : block_(block), algorithm_(algorithm) {}

  // `feedback` is the factor on the sum of the loop's last two outputs.
  HWY_INLINE const float* render(Vector feedback) {
    auto& looped = dx7RowsOf(block_.group).looped;
    const std::size_t first = algorithm_.loopFirst, last = algorithm_.loopLast;
    const bool loops = !isAll(feedback, 0) && !oscillators[last].amplitude.isZero();
    if (!loops) {
      for (Row& row : looped) block_.store(row, all(0));
    } else if (first == last) {
      runFeedback(first, feedback, looped);
    } else {
      runLoop(first, last, feedback, looped);
    }

    for (std::size_t op = kDx7Operators; op-- > 0;) {
      if ((loops && op <= first && op >= last) || oscillators[op].amplitude.isZero()) continue;
      const float* const in = written(algorithm_.reads[op]);
      const bool adds = written(algorithm_.writes[op]) != nullptr;
      if (in == nullptr) {
        adds ? run<false, true>(op, in) : run<false, false>(op, in);
      } else {
        adds ? run<true, true>(op, in) : run<true, false>(op, in);
      }
    }
    const float* const output = written(Dx7Algorithm::kOutput);
    return output != nullptr ? output : block_.pass.scratch.silence.data();
  }

  Dx7Oscillator oscillators[kDx7Operators];

 private:
  // Null while nothing has added to that sum.
  HWY_INLINE const float* written(std::uint8_t sum) const {
    if (sum == Dx7Algorithm::kNone || (written_ >> sum & 1) == 0) return nullptr;
    return block_.pass.scratch.work[sum].data();
  }
  HWY_INLINE float* outputOf(std::size_t op) {
    written_ |= 1U << algorithm_.writes[op];
    return block_.pass.scratch.work[algorithm_.writes[op]].data();
  }

  template <bool IsModulated, bool Adds>
  HWY_INLINE void run(std::size_t op, const float* in) {
    const Dx7Oscillator& own = oscillators[op];
    PhaseVector phase = own.phase, step = own.step;
    if (block_.isPacked()) {
      const auto counts = [](Vector whole) HWY_ATTR {
        return hn::BitCast(kPhases, hn::ConvertTo(kInts, whole));
      };
      step = block_.spread(step);
      phase = block_.spread(phase) + step * counts(block_.times().value);
      step = step * counts(block_.times().step);
    }
    Ramp amplitude = block_.byVectors(own.amplitude);
    float* const out = outputOf(op);
    for (std::size_t first = 0, size = block_.size; first < size; first += kUnrolledSize) {
      Vector x[kUnroll];
#pragma GCC unroll 4
      for (std::size_t n = 0; n < kUnroll; ++n, phase += step) {
        if constexpr (IsModulated) {
          x[n] = centred(hn::MulAdd(signedCounts(phase), all(kCyclesPerCount),
                                    hn::Load(kFloats, in + first + n * kVectorLanes)));
        } else {
          x[n] = toCycles(phase);
        }
      }
      sines(x);
#pragma GCC unroll 4
      for (std::size_t n = 0; n < kUnroll; ++n) {
        float* const at = out + first + n * kVectorLanes;
        hn::Store(Adds ? hn::MulAdd(x[n], amplitude.next(), hn::Load(kFloats, at))
                       : x[n] * amplitude.next(),
                  kFloats, at);
      }
    }
  }

  // Each frame waits for the last, so the sine is split up for the shortest chain of operations,
  // and its last product goes straight into the next frame's phase.
  HWY_INLINE void runFeedback(std::size_t op, Vector feedback, std::array<Row, 2>& looped) {
    Dx7Oscillator own = oscillators[op];
    float* const out = outputOf(op);
    Vector newer = block_.load(looped[0]), older = block_.load(looped[1]);
    Vector cycles = hn::MulAdd(newer + older, feedback, own.nextCycles());
    for (std::size_t at = 0, size = block_.size, stride = block_.stride; at < size; at += stride) {
      const Vector x = centred(cycles), amplitude = own.amplitude.next();
      const Vector shape = sineOverPhase(x);
      cycles = hn::MulAdd(shape, x * (amplitude * feedback),
                          hn::MulAdd(newer, feedback, own.nextCycles()));
      older = newer;
      newer = shape * x * amplitude;
      hn::StoreU(newer, kFloats, out + at);
    }
    block_.store(looped[0], newer);
    block_.store(looped[1], older);
  }

  HWY_NOINLINE void runLoop(std::size_t first, std::size_t last, Vector feedback,
                            std::array<Row, 2>& looped) {
    float* const out = outputOf(last);
    Vector newer = block_.load(looped[0]), older = block_.load(looped[1]);
    for (std::size_t at = 0; at < block_.size; at += block_.stride) {
      Vector y = (newer + older) * feedback;
      for (std::size_t op = first; op >= last; --op) {
        const Vector x = centred(oscillators[op].nextCycles() + y);
        y = sineOverPhase(x) * (x * oscillators[op].amplitude.next());
      }
      older = newer;
      newer = y;
      hn::StoreU(y, kFloats, out + at);
    }
    block_.store(looped[0], newer);
    block_.store(looped[1], older);
  }

  const Block& block_;
  const Dx7Algorithm& algorithm_;
  unsigned written_ = 0;  // a bit for each sum
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
