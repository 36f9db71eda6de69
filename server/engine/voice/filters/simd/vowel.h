// Four bandpasses side by side, at the formants of a vowel. Their gains rise with their
// frequencies, so that a saw comes out with a voice's balance.
#pragma once

#include "dsp/filters/formants.h"
#include "engine/voice/filters/simd/svf.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

class VowelFilter {
 public:
  HWY_INLINE VowelFilter(const Block& block, std::size_t n) : frames_(block, n) {
    auto& controls = frames_.rows.controls;
    const Ramp vowel = block.follow(controls[0], param::filter<"vowel">(n));
    const Ramp shift = block.follow(controls[1], cutoffOf(block, n) * all(1e-3F));
    // 1 at the default Q.
    const Ramp width = block.follow(
        controls[2],
        exp2(hn::MulAdd(block.parameter(param::filter<"q">(n)), all(-0.5F), all(-0.25F))));
    const Ramp gain = block.follow(controls[3], makeUpGainOf(block, n));
    const auto frames = static_cast<float>(block.frames);
    for (std::size_t k = 0; k < kVowelFormants; ++k) {
      const auto at = [&](float time) HWY_ATTR {
        const Vector t = all(time);
        return tune(k, vowel.at(t), shift.at(t), width.at(t), gain.at(t));
      };
      const Tuning from = at(0), to = at(frames);
      const auto ramp = [&](Vector start, Vector end) HWY_ATTR {
        return Ramp(start, (end - start) * all(1 / std::max(frames, 1.F)));
      };
      formants_[k].keep = ramp(from.poles.keep, to.poles.keep);
      formants_[k].cross = ramp(from.poles.cross, to.poles.cross);
      formants_[k].direct = ramp(from.poles.direct, to.poles.direct);
      gains_[k] = ramp(from.gain, to.gain);
    }
  }

  HWY_NOINLINE void process(std::size_t side, const float* in, float* out) const {
    const Block& block = frames_.block;
    auto& states = frames_.rows.sides[side].states;
    SvfLoop formants[kVowelFormants];
    Ramp gains[kVowelFormants];
    for (std::size_t k = 0; k < kVowelFormants; ++k) {
      formants[k] = formants_[k], gains[k] = gains_[k];
      formants[k].band = block.load(states[2 * k]), formants[k].low = block.load(states[2 * k + 1]);
    }
    frames_.run(side, in, out, [&](Vector x) HWY_ATTR {
      Vector sum = all(0);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kVowelFormants; ++k) {
        sum = hn::MulAdd(formants[k].take(x).band, gains[k].next(), sum);
      }
      return sum;
    });
    for (std::size_t k = 0; k < kVowelFormants; ++k) {
      block.store(states[2 * k], formants[k].band), block.store(states[2 * k + 1], formants[k].low);
    }
  }

 private:
  static constexpr float kUnityHertz = 300;  // a formant of 0 dB there has a gain of 1

  struct Tuning {
    SvfPoles poles;
    Vector gain;
  };

  // In a line from each vowel's value to the next.
  HWY_INLINE static Vector along(const std::array<float, kVowels>& values, Vector vowel) {
    Vector value = all(values[0]);
    for (std::size_t n = 1; n < kVowels; ++n) {
      const Vector share = hn::MulSub(vowel, all(kVowels - 1), all(static_cast<float>(n - 1)));
      value = hn::MulAdd(clamp(share, 0, 1), all(values[n] - values[n - 1]), value);
    }
    return value;
  }

  HWY_INLINE Tuning tune(std::size_t k, Vector vowel, Vector shift, Vector width,
                         Vector gain) const {
    const Block& block = frames_.block;
    const Vector hertz = along(kTenor[k].hertz, vowel);
    const Vector angle = belowNyquist(block, hertz * shift) * all(0.5F / block.rate);
    const Vector damping = width * all(1 / kTenor[k].q);
    // Neighbours have opposite signs, or they would cancel between their peaks.
    const float scale = (k % 2 == 0 ? 0.5F : -0.5F) / kUnityHertz;
    gain *= exp2(along(kTenor[k].decibels, vowel) * all(kOctavesPerDecibel)) * hertz;
    return {svfPoles(sine(angle), sine(all(0.25F) - angle), damping), gain * damping * all(scale)};
  }

  FilterFrames frames_;
  SvfLoop formants_[kVowelFormants];
  Ramp gains_[kVowelFormants];
};

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
