// Four one-pole lowpasses in a loop without delay, after V. Zavalishin. The other responses are
// sums of the stages. The feedback gives way as the output's power grows, which keeps it bounded
// and lets it oscillate as a sine.
#pragma once

#include "engine/voice/filters/simd/filter_frames.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class Ladder {
 public:
  HWY_INLINE Ladder(const Block& block, std::size_t n, FilterType type)
      : frames_(block, n), type_(type) {
    auto& controls = frames_.rows.controls;
    const Vector angle = cutoffOf(block, n) * all(0.5F / block.rate);  // cycles
    const Vector sin = sine(angle);
    pole_ = block.follow(controls[0], sin / (sin + sine(all(0.25F) - angle)));

    const Vector feedback = feedbackFor(exp2(block.parameter(param::filter<"q">(n))));
    feedback_ = block.follow(controls[1], feedback);
    // The lowpass wins back some of the bass that feedback costs. The bandpass would peak too high.
    Vector input = all(1), output = all(1);
    if (type == FilterType::Lowpass) input = hn::MulAdd(feedback, all(0.5F), all(1));
    if (type == FilterType::Bandpass) output = all(4) / hn::MulAdd(feedback, all(0.75F), all(1));
    input_ = block.follow(controls[2], input);
    output_ = block.follow(controls[3], output);
    limit_ = block.follow(controls[4], hn::MulAdd(frames_.drive.amount, all(0.72F), all(0.24F)));
    excess_ = hn::Max(feedback - all(4), all(0));
  }

  HWY_NOINLINE void process(std::size_t side, const float* in, float* out) const {
    if (type_ == FilterType::Lowpass) return run<true>(side, in, out);
    run<false>(side, in, out);
  }

 private:
  static constexpr float kLimiterHertz = 3000;

  // The feedback that gives the resonant poles that Q, and a little more: it passes 4, where the
  // loop oscillates, at a Q of 25.
  HWY_INLINE static Vector feedbackFor(Vector q) {
    const Vector slope = hn::Sqrt(hn::Max(hn::MulSub(q + q, q + q, all(1)), all(0)));
    const Vector root = slope * all(1.02F) / (slope + all(1));
    return root * root * root * root * all(4);
  }

  template <bool IsLowpass>
  HWY_INLINE void run(std::size_t side, const float* in, float* out) const {
    const Block& block = frames_.block;
    FilterSideRows& rows = frames_.rows.sides[side];
    Vector s1 = block.load(rows.states[0]), s2 = block.load(rows.states[1]);
    Vector s3 = block.load(rows.states[2]), s4 = block.load(rows.states[3]);
    // A voice that starts above the threshold rings at once, and one that gets there has a seed.
    if (block.frames == 0)
      s1 = hn::IfThenElse(hn::And(block.fresh(), s1 == all(0)), excess_ * all(10), s1);
    const Vector seed = excess_ * all(1e-3F);
    PowerFollower loop(block, rows.loopPower, kLimiterHertz);
    Ramp pole = pole_, feedback = feedback_, input = input_, output = output_, limit = limit_;
    const bool isHighpass = type_ == FilterType::Highpass;

    frames_.run(side, in, out, [&](Vector x) HWY_ATTR {
      const Vector g = pole.next(), rest = all(1) - g, g2 = g * g, g4 = g2 * g2;
      // What each stage would give without any input.
      const Vector r1 = s1 * rest, r2 = hn::MulAdd(g, r1, s2 * rest);
      const Vector r3 = hn::MulAdd(g, r2, s3 * rest), r4 = hn::MulAdd(g, r3, s4 * rest);
      const Vector k = feedback.next(), yield = hn::MulAdd(limit.next(), loop.power, all(1));
      const Vector u = hn::NegMulAdd(k, r4, hn::MulAdd(x, input.next(), seed) * yield) *
                       (all(1) / hn::MulAdd(k, g4, yield));
      const Vector y1 = hn::MulAdd(g, u, r1), y2 = hn::MulAdd(g2, u, r2);
      const Vector y3 = hn::MulAdd(g2 * g, u, r3), y4 = hn::MulAdd(g4, u, r4);
      s1 = hn::MulSub(all(2), y1, s1), s2 = hn::MulSub(all(2), y2, s2);
      s3 = hn::MulSub(all(2), y3, s3), s4 = hn::MulSub(all(2), y4, s4);
      loop.take(y4);
      if constexpr (IsLowpass) return y4;
      if (isHighpass) return hn::NegMulAdd(all(4), y1 + y3, hn::MulAdd(all(6), y2, u + y4));
      return hn::NegMulAdd(all(2), y3, y2 + y4) * output.next();
    });
    block.store(rows.states[0], s1), block.store(rows.states[1], s2);
    block.store(rows.states[2], s3), block.store(rows.states[3], s4);
    loop.keep();
  }

  FilterFrames frames_;
  FilterType type_;
  Ramp pole_, feedback_, input_, output_, limit_;
  Vector excess_;  // of the feedback, over what oscillates
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
