// Two-pole filters with the responses of the Audio EQ Cookbook, as trapezoidal state-variable
// filters after A. Simper. No blend of two sets of their coefficients can make the state grow, so
// they are ramped linearly however fast the modulation.
#pragma once

#include "engine/support/assert.h"
#include "engine/voice/simd/table_stream.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class Filter {
 public:
  HWY_INLINE Filter(const Block& block, std::size_t n, FilterType type)
      : block_(block), rows_(block.group.rows.filters[n]) {
    const Vector hertz =
        hn::Min(exp2(block.parameter(param::filter<"cutoff">(n))), all(0.49F * block.pass.rate));
    const Vector angle = hertz * all(0.5F / block.rate);  // cycles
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
      constexpr float kOctavesPerDecibel = 0.16609640F;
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

    const Vector scale = all(2) / hn::MulAdd(sin, hn::MulAdd(damping, cos, sin), cos * cos);
    keep_ = block.follow(rows_.keep, hn::MulSub(cos * cos, scale, all(1)));
    cross_ = block.follow(rows_.cross, sin * cos * scale);
    direct_ = block.follow(rows_.direct, sin * sin * scale);
    const Vector mix = block.parameter(param::filter<"mix">(n));
    input_ = block.follow(rows_.inputGain, lerp(all(1), input, mix));
    band_ = block.follow(rows_.bandGain, band * mix * all(0.5F));
    low_ = block.follow(rows_.lowGain, low * mix * all(0.5F));
    isPureLowpass_ =
        type == FilterType::Lowpass && block.pass.parameters.isAlways(param::filter<"mix">(n), 1);
  }

  // `in` gives the frame at each place in a buffer.
  template <class Input>
  HWY_INLINE void process(std::size_t side, Input in, float* out) const {
    isPureLowpass_ ? run<true>(side, in, out) : run<false>(side, in, out);
  }

 private:
  // An output is the mean of its integrator before and after the frame. Updating those directly
  // leaves two operations, not three, between one frame and the next.
  template <bool IsPureLowpass, class Input>
  HWY_INLINE void run(std::size_t side, Input in, float* out) const {
    auto& state = rows_.integrators[side];
    Ramp keep = keep_, cross = cross_, direct = direct_;
    Ramp inputGain = input_, bandGain = band_, lowGain = low_;
    Vector band = block_.load(state.band), low = block_.load(state.low);
    const std::size_t size = block_.size, stride = block_.stride;
    if (size == 0) return;
    Vector ahead = in(0);  // read a frame early, as a table takes long to answer
    for (std::size_t at = 0; at < size; at += stride) {
      const Vector x = ahead;
      if (at + stride < size) ahead = in(at + stride);
      const Vector error = x - low, coupling = cross.next();
      const Vector nextBand = hn::MulAdd(coupling, error, keep.next() * band);
      const Vector nextLow = hn::MulAdd(direct.next(), error, hn::MulAdd(coupling, band, low));
      Vector y = (low + nextLow) * (IsPureLowpass ? all(0.5F) : lowGain.next());
      if constexpr (!IsPureLowpass) {
        y = hn::MulAdd(band + nextBand, bandGain.next(), hn::MulAdd(x, inputGain.next(), y));
      }
      hn::StoreU(y, kFloats, out + at);
      band = nextBand, low = nextLow;
    }
    block_.store(state.band, band);
    block_.store(state.low, low);
  }

  const Block& block_;
  FilterRows& rows_;
  Ramp keep_, cross_, direct_, input_, band_, low_;
  bool isPureLowpass_;
};

// Writes to Scratch::filtered.
template <std::size_t Sides>
HWY_NOINLINE void runFilter(const Block& block, std::size_t n, FilterType type, Signal in,
                            const TableStream& stream) {
  const Filter filter(block, n, type);
  auto& out = block.pass.scratch.filtered;
  if (Sides == 1 && n == 0 && stream.starts != nullptr)
    return filter.process(0, stream, out[0][0].data());
  const auto occupied = block.occupied();
  for (std::size_t side = 0; side < Sides; ++side) {
    const float* const samples = side == 0 ? in.left : in.right;
    const auto frameAt = [&](std::size_t at) HWY_ATTR {
      return hn::IfThenElseZero(occupied, hn::LoadU(kFloats, samples + at));
    };
    filter.process(side, frameAt, out[side][n].data());
  }
}

// Whether the generator's signal goes to the first filter alone, a frame to a vector.
HWY_INLINE bool filterTakesStream(const Block& block) {
  const ParameterSet& parameters = block.pass.parameters;
  return !block.isPacked() &&
         parameters.as<FilterType>(param::filter<"type">(0)) != FilterType::Off &&
         parameters.as<FilterRouting>(param::part<"filter/routing">()) == FilterRouting::Serial &&
         parameters.isAlways(param::noise<"level">(), 0);
}

HWY_INLINE void averageInto(const Block& block, const float* other, float* out) {
  for (std::size_t at = 0; at < block.size; at += kVectorLanes) {
    const Vector sum = hn::Load(kFloats, other + at) + hn::Load(kFloats, out + at);
    hn::Store(sum * all(0.5F), kFloats, out + at);
  }
}

// Takes `stream` in place of `in` if it has been filled.
HWY_INLINE Signal runFilters(const Block& block, Signal in, const TableStream& stream) {
  const ParameterSet& parameters = block.pass.parameters;
  const bool isParallel =
      parameters.as<FilterRouting>(param::part<"filter/routing">()) == FilterRouting::Parallel;
  const bool isStereo = in.right != nullptr;
  auto& out = block.pass.scratch.filtered;
  Signal result = in;
  for (std::size_t n = 0; n < kFilters; ++n) {
    const auto type = parameters.as<FilterType>(param::filter<"type">(n));
    if (type == FilterType::Off) continue;
    const Signal input = isParallel ? in : result;
    isStereo ? runFilter<2>(block, n, type, input, stream)
             : runFilter<1>(block, n, type, input, stream);
    if (isParallel && result.left != in.left) {
      averageInto(block, result.left, out[0][n].data());
      if (isStereo) averageInto(block, result.right, out[1][n].data());
    }
    result = {out[0][n].data(), isStereo ? out[1][n].data() : nullptr};
  }
  return result;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
