// A comb whose teeth are the multiples of the cutoff: (1 + z^-D) / (1 - feedback z^-D), scaled so
// that they peak at 0 dB. Between them are notches.
#pragma once

#include "dsp/simd/quads.h"
#include "engine/voice/filters/simd/filter_frames.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class Comb {
 public:
  HWY_INLINE Comb(const Block& block, std::size_t n, bool isStereo)
      : frames_(block, n), lines_(block.pass.combLines) {
    auto& controls = frames_.rows.controls;
    const auto longest = static_cast<float>(lines_.length() - 4);
    delay_ =
        block.follow(controls[0], clamp(all(block.rate) / cutoffOf(block, n), kShortest, longest));
    const Vector squared = exp2(block.parameter(param::filter<"q">(n)) * all(2));
    feedback_ = block.follow(controls[1], squared / (squared + all(4)));
    gain_ = block.follow(controls[2], makeUpGainOf(block, n));

    // A right side that joins later goes on from what the voice has sounded in mono.
    for (std::size_t lane = block.first; lane < block.first + block.count; ++lane) {
      std::uint32_t& left = frames_.rows.sides[0].combLine[lane];
      std::uint32_t& right = frames_.rows.sides[1].combLine[lane];
      if (left == 0) left = lines_.takeCopyOf(0);
      if (isStereo && right == 0) right = lines_.takeCopyOf(left);
    }
  }

  HWY_NOINLINE void process(std::size_t side, const float* in, float* out) const {
    const Block& block = frames_.block;
    HWY_ALIGN std::int32_t firsts[kVectorLanes] = {};
    for (std::size_t n = 0; n < block.count; ++n) {
      const std::uint32_t line = frames_.rows.sides[side].combLine[block.first + n];
      firsts[n] = static_cast<std::int32_t>(lines_.startOf(line));
    }
    const auto first = hn::Load(kInts, firsts);
    const auto hasLine = hn::ConvertTo(kFloats, first) != all(0);
    float* const samples = lines_.samples();
    const std::size_t length = lines_.length();
    const auto mask = hn::Set(kInts, static_cast<std::int32_t>(length - 1));
    const auto longest = static_cast<float>(length - 4);
    // All lines are written at the same place, which is the time.
    auto place = static_cast<std::size_t>(block.pass.now) * block.oversample;
    Ramp delay = delay_, feedback = feedback_, gain = gain_;

    frames_.run(side, in, out, [&](Vector x) HWY_ATTR {
      place &= length - 1;
      const Vector frames = clamp(delay.next(), kShortest, longest), whole = hn::Ceil(frames);
      const auto oldest =
          hn::Set(kInts, static_cast<std::int32_t>(place) - 1) - hn::ConvertTo(kInts, whole);
      HWY_ALIGN std::int32_t starts[kVectorLanes];
      hn::Store(first + hn::And(oldest, mask), kInts, starts);
      const Vector past = between(samples, starts, whole - frames), share = feedback.next();
      // Scaled on the way in, so that what has built up is not let loose when the feedback falls.
      const Vector now = lerp(x, past, share);

      HWY_ALIGN float written[kVectorLanes];
      hn::Store(now, kFloats, written);
      const std::size_t again = place < CombLines::kRepeated ? place + length : place;
      for (std::size_t n = 0; n < block.count; ++n) {
        if (firsts[n] != 0) samples[firsts[n] + place] = samples[firsts[n] + again] = written[n];
      }
      ++place;
      return hn::IfThenElse(hasLine, (now + past) * all(0.5F) * gain.next(), x);
    });
  }

 private:
  static constexpr float kShortest = 2.01F;  // frames; the curve reads one past its place

  // On a Catmull-Rom curve, which never amplifies, `t` past the second of four samples.
  HWY_INLINE static Vector between(const float* samples, const std::int32_t* starts, Vector t) {
    Vector c0, c1, c2, c3;
    fetchQuads(samples, starts, c0, c1, c2, c3);
    const Vector cubic = hn::MulAdd(all(3), c1 - c2, c3 - c0);
    const Vector square = hn::NegMulAdd(all(2), c1, c0 + c2) - cubic;
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(cubic, t, square), t, c2 - c0), t * all(0.5F), c1);
  }

  FilterFrames frames_;
  CombLines& lines_;
  Ramp delay_, feedback_, gain_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
