// Two-pole filters with the responses of the Audio EQ Cookbook, as trapezoidal state-variable
// filters after A. Simper. No blend of two sets of their coefficients can make the state grow, so
// they are ramped linearly however fast the modulation.
#pragma once

#include "engine/support/assert.h"
#include "engine/voice/filters/simd/filter_frames.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

struct SvfPoles {
  Vector keep, cross, direct;
};

// `sin` and `cos` are of half the cutoff's angle, and `damping` is 1 / Q.
HWY_INLINE SvfPoles svfPoles(Vector sin, Vector cos, Vector damping) {
  const Vector scale = all(2) / hn::MulAdd(sin, hn::MulAdd(damping, cos, sin), cos * cos);
  return {hn::MulSub(cos * cos, scale, all(1)), sin * cos * scale, sin * sin * scale};
}

// The two integrators. An output is the mean of its integrator before and after the frame. Updating
// those directly leaves two operations, not three, between one frame and the next.
struct SvfLoop {
  struct DoubledOutputs {
    Vector band, low;
  };

  HWY_INLINE SvfLoop() {}  // NOLINT(modernize-use-equals-default): g++ needs the target

  HWY_INLINE DoubledOutputs take(Vector x) {
    const Vector error = x - low, coupling = cross.next();
    const Vector nextBand = hn::MulAdd(coupling, error, keep.next() * band);
    const Vector nextLow = hn::MulAdd(direct.next(), error, hn::MulAdd(coupling, band, low));
    const DoubledOutputs outputs{band + nextBand, low + nextLow};
    band = nextBand, low = nextLow;
    return outputs;
  }

  Ramp keep, cross, direct;
  Vector band, low;
};

class Svf {
 public:
  HWY_INLINE Svf(const Block& block, std::size_t n, FilterType type)
      : block_(block), n_(n), rows_(block.group.rows.filters[n]) {
    const Vector angle = cutoffOf(block, n) * all(0.5F / block.rate);  // cycles
    Vector sin = sine(angle);
    const Vector cos = sine(all(0.25F) - angle);
    Vector damping = exp2(hn::Neg(block.parameter(param::filter<"q">(n))));

    Vector input = all(1), band = hn::Neg(damping), low = all(0);  // the notch
    if (type == FilterType::Lowpass) {
      input = band = all(0), low = all(1);
    } else if (type == FilterType::Highpass) {
      low = all(-1);
    } else if (type == FilterType::Bandpass) {
      input = all(0), band = damping;
    } else if (type == FilterType::Allpass) {
      band += band;
    } else if (type != FilterType::Notch) {
      const Vector root =
          exp2(block.parameter(param::filter<"gain">(n)) * all(kOctavesPerDecibel / 4));
      const Vector a = root * root, gain = a * a;
      if (type == FilterType::Peak) {
        damping /= a, band = damping * (gain - all(1));
      } else if (type == FilterType::Lowshelf) {
        sin /= root, band = damping * (a - all(1)), low = gain - all(1);
      } else {
        DESCANT_ASSERT(type == FilterType::Highshelf);
        sin *= root, input = gain, band = damping * (all(1) - a) * a, low = all(1) - gain;
      }
    }

    const SvfPoles poles = svfPoles(sin, cos, damping);
    keep_ = block.follow(rows_.controls[0], poles.keep);
    cross_ = block.follow(rows_.controls[1], poles.cross);
    direct_ = block.follow(rows_.controls[2], poles.direct);
    const Vector mix = block.parameter(param::filter<"mix">(n));
    input_ = block.follow(rows_.controls[3], lerp(all(1), input, mix));
    band_ = block.follow(rows_.controls[4], band * mix * all(0.5F));
    low_ = block.follow(rows_.controls[5], low * mix * all(0.5F));
    isPureLowpass_ =
        type == FilterType::Lowpass && block.pass.parameters.isAlways(param::filter<"mix">(n), 1);
  }

  // `in` gives the frame at each place in a buffer.
  template <class Input>
  HWY_INLINE void process(std::size_t side, Input in, float* out) const {
    isPureLowpass_ ? run<true>(side, in, out) : run<false>(side, in, out);
  }

  // The resonance is damped as it grows, which can only take energy away.
  HWY_NOINLINE void processDriven(std::size_t side, const DriveControl& drive, const float* in,
                                  float* out) const {
    constexpr float kLimiterHertz = 3000;
    FilterSideRows& rows = rows_.sides[side];
    Saturator saturate(block_, drive, rows);
    PowerFollower resonance(block_, rows.loopPower, kLimiterHertz);
    SvfLoop loop = open(rows);
    Ramp inputGain = input_, bandGain = band_, lowGain = low_;
    const Vector dry = all(1) - block_.parameter(param::filter<"mix">(n_));
    const Vector loss = drive.amount * cross_.value * all(0.25F);
    for (std::size_t at = 0, size = block_.size; at < size; at += block_.stride) {
      const Vector x = block_.loadFrame(in, at), driven = saturate(x);
      const Vector kept = all(1) / hn::MulAdd(loss, resonance.power, all(1));
      const auto [band, low] = loop.take(driven);
      resonance.take(loop.band);
      loop.band *= kept;
      const Vector y = hn::MulAdd(driven, inputGain.next(), (x - driven) * dry);
      hn::StoreU(hn::MulAdd(band, bandGain.next(), hn::MulAdd(low, lowGain.next(), y)), kFloats,
                 out + at);
    }
    close(rows, loop);
    saturate.keep();
    resonance.keep();
  }

 private:
  HWY_INLINE SvfLoop open(const FilterSideRows& rows) const {
    SvfLoop loop;
    loop.keep = keep_, loop.cross = cross_, loop.direct = direct_;
    loop.band = block_.load(rows.states[0]), loop.low = block_.load(rows.states[1]);
    return loop;
  }

  HWY_INLINE void close(FilterSideRows& rows, const SvfLoop& loop) const {
    block_.store(rows.states[0], loop.band);
    block_.store(rows.states[1], loop.low);
  }

  template <bool IsPureLowpass, class Input>
  HWY_INLINE void run(std::size_t side, Input in, float* out) const {
    SvfLoop loop = open(rows_.sides[side]);
    Ramp inputGain = input_, bandGain = band_, lowGain = low_;
    const std::size_t size = block_.size, stride = block_.stride;
    if (size == 0) return;
    Vector ahead = in(0);  // read a frame early, as a table takes long to answer
    for (std::size_t at = 0; at < size; at += stride) {
      const Vector x = ahead;
      if (at + stride < size) ahead = in(at + stride);
      const auto [band, low] = loop.take(x);
      Vector y = low * (IsPureLowpass ? all(0.5F) : lowGain.next());
      if constexpr (!IsPureLowpass) {
        y = hn::MulAdd(band, bandGain.next(), hn::MulAdd(x, inputGain.next(), y));
      }
      hn::StoreU(y, kFloats, out + at);
    }
    close(rows_.sides[side], loop);
  }

  const Block& block_;
  std::size_t n_;
  FilterRows& rows_;
  Ramp keep_, cross_, direct_, input_, band_, low_;
  bool isPureLowpass_;
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
