// The steps of an operator's sequence that any of a block's voices is in. A step fades in from its
// start, and out during the fade of the next.
#pragma once

#include <algorithm>
#include <span>

#include "engine/generators/operators/simd/wave_reader.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class WaveSequence {
 public:
  HWY_INLINE WaveSequence() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  // Moves the voices on by the block. Returns false if there is nothing to play.
  HWY_NOINLINE bool open(const Block& block, std::size_t op, const BandLimit& limit) {
    const float framesPerMillisecond = block.rate / 1000;
    const std::vector<WaveStep>& listed = soundOf(block.pass).sequences[op];
    std::array<const WaveStep*, kMaxSteps> steps;
    std::size_t stepCount = 0;
    loop_ = 0;
    for (const WaveStep& step : std::span(listed).first(std::min(listed.size(), kMaxSteps))) {
      if (step.milliseconds * framesPerMillisecond < 0.01F) continue;
      steps[stepCount++] = &step;
      loop_ += step.milliseconds * framesPerMillisecond;
    }
    if (stepCount == 0) return false;

    // The first time round is 0..loop, so that it can start without a fade; later ones are the
    // same again above that.
    Row& row = rowsOf(block.group)[op].sequenceFrame;
    const Vector frames = all(static_cast<float>(block.frames));
    const Vector frame = block.load(row), next = frame + frames;
    block.store(row, hn::IfThenElse(next >= all(2 * loop_), all(loop_) + intoLoop(next), next));
    frame_ = block.spread(frame) + all(0.5F);
    opening_ = stepCount == 1 ? 1e30F : steps[0]->milliseconds * framesPerMillisecond;

    const Vector fade = block.parameter(param::op<"sequence/fade">(op)) * all(framesPerMillisecond);
    const auto lengthOf = [&](std::size_t n) {
      return steps[n % stepCount]->milliseconds * framesPerMillisecond;
    };
    count_ = 0;
    float start = 0;
    for (std::size_t n = 0; n < stepCount; start += lengthOf(n++)) {
      const Vector fadeIn = clamp(fade, 1e-3F, lengthOf(n));
      const Vector fadeOut = clamp(fade, 1e-3F, lengthOf(n + 1));
      const Vector since = intoLoop(frame - all(start));
      const auto isNear =
          hn::Or(since <= all(lengthOf(n) + 1) + fadeOut, since + frames >= all(loop_ - 1));
      if (hn::AllFalse(kFloats, hn::And(isNear, block.occupied()))) continue;
      Step& step = steps_[count_++];
      step.wave.open(steps[n]->wave.get(), limit);
      step.start = start;
      step.length = lengthOf(n);
      step.paceIn = block.spread(all(1) / fadeIn);
      step.paceOut = block.spread(all(1) / fadeOut);
    }
    return true;
  }

  HWY_NOINLINE void operator()(const SampleRun& run, const WaveControls& controls, float* x) const {
    float* const wave = run.scratch.work[buffer::Step].data();
    const float* sum = run.scratch.silence.data();
    for (const Step& step : std::span(steps_, count_)) {
      run.copy(x, wave);
      step.wave(run, controls, wave);
      run.map(sum, run.scratch.work[buffer::StepSum].data(),
              [&](Vector y, std::size_t at) HWY_ATTR {
                return hn::MulAdd(hn::Load(kFloats, wave + at), weightOf(step, run.time(at)), y);
              });
      sum = run.scratch.work[buffer::StepSum].data();
    }
    run.copy(sum, x);
  }

 private:
  struct Step {
    HWY_INLINE Step() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

    WaveReader wave;
    Vector paceIn, paceOut;
    float start, length;  // frames
  };

  HWY_INLINE Vector weightOf(const Step& step, Vector time) const {
    const Vector frame = frame_ + time;
    const Vector since = intoLoop(frame - all(step.start));
    const Vector faded = hn::Min(since * step.paceIn, all(1)) -
                         clamp((since - all(step.length)) * step.paceOut, 0, 1);
    return hn::IfThenElse(frame < all(opening_), all(step.start == 0), faded);
  }

  HWY_INLINE Vector intoLoop(Vector frame) const {
    return clamp(hn::NegMulAdd(hn::Floor(frame / all(loop_)), all(loop_), frame), 0, loop_);
  }

  Step steps_[kMaxSteps];
  std::size_t count_;
  Vector frame_;
  float loop_, opening_;  // frames
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
