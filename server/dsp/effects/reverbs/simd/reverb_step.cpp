#include "dsp/effects/reverbs/reverb_step.h"

#include "dsp/simd/vector.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

constexpr std::size_t kReverbLines = ReverbStep::kLines;

// How far through the step each frame is. A table, since hn::Iota goes through memory and stalls.
alignas(64) constexpr auto kStepProgress = [] {
  std::array<float, ReverbStep::kFrames> progress{};
  for (std::size_t i = 0; i < progress.size(); ++i) {
    progress[i] = static_cast<float>(i + 1) / ReverbStep::kFrames;
  }
  return progress;
}();

HWY_INLINE Vector progressAt(std::size_t frame) { return hn::Load(kFloats, &kStepProgress[frame]); }

HWY_INLINE Vector gainAt(const ReverbStep::Gain& gain, Vector progress) {
  return hn::MulAdd(all(gain.change), progress, all(gain.from));
}

// `sum` plus or minus `term`, by a bit of `signs`. The patterns are no row of the feedback matrix,
// so that input and output touch all of its modes.
HWY_INLINE Vector addSigned(Vector sum, Vector term, unsigned signs, std::size_t line) {
  return ((signs >> line) & 1U) != 0 ? sum - term : sum + term;
}

void diffuse(const ReverbStep::Diffuser& diffuser, float* samples) {
  const Vector diffusion = all(ReverbStep::kDiffusion);
  for (std::size_t i = 0; i < ReverbStep::kFrames; i += kVectorLanes) {
    const Vector tap = hn::LoadU(kFloats, diffuser.read + i);
    const Vector fed = hn::MulAdd(diffusion, tap, hn::Load(kFloats, samples + i));
    hn::StoreU(fed * gainAt(diffuser.gain, progressAt(i)), kFloats, diffuser.write + i);
    hn::Store(hn::NegMulAdd(diffusion, fed, tap), kFloats, samples + i);
  }
}

HWY_INLINE Vector readDamped(const ReverbStep::Line& line, std::size_t frame, Vector progress) {
  const float* centre = line.read + frame;
  const Vector tap = hn::LoadU(kFloats, centre);
  const Vector sides =
      hn::LoadU(kFloats, centre - line.reach) + hn::LoadU(kFloats, centre + line.reach);
  return hn::MulAdd(gainAt(line.damping, progress), hn::NegMulAdd(all(2), tap, sides), tap);
}

template <std::size_t Stride>
HWY_INLINE void butterflies(Vector* lines) {
#pragma GCC unroll 16
  for (std::size_t k = 0; k < kReverbLines; ++k) {
    if ((k & Stride) != 0) continue;
    const Vector first = lines[k];
    lines[k] = first + lines[k + Stride];
    lines[k + Stride] = first - lines[k + Stride];
  }
}

// A Hadamard matrix whose first stage turns. Its gain is the square root of 8 at any angles.
HWY_INLINE void scatter(const ReverbStep& step, Vector* lines, Vector progress) {
#pragma GCC unroll 8
  for (std::size_t k = 0; k < kReverbLines / 2; ++k) {
    const Vector cosine = gainAt(step.rotations[k].cosine, progress);
    const Vector sine = gainAt(step.rotations[k].sine, progress);
    const Vector first = lines[k];
    const Vector second = lines[k + kReverbLines / 2];
    lines[k] = hn::MulAdd(cosine, first, sine * second);
    lines[k + kReverbLines / 2] = hn::NegMulAdd(sine, first, cosine * second);
  }
  butterflies<4>(lines);
  butterflies<2>(lines);
  butterflies<1>(lines);
}

void circulate(ReverbStep& step) {
  constexpr unsigned kInputSigns = 0x4B1D;
  constexpr unsigned kOutputSigns = 0x9E34;
  for (std::size_t i = 0; i < ReverbStep::kFrames; i += kVectorLanes) {
    const Vector progress = progressAt(i);
    Vector lines[kReverbLines];
    Vector out[2] = {all(0), all(0)};
#pragma GCC unroll 16
    for (std::size_t k = 0; k < kReverbLines; ++k) {
      lines[k] = readDamped(step.lines[k], i, progress);
      out[k % 2] = addSigned(out[k % 2], lines[k], kOutputSigns, k);
    }
    hn::Store(out[0], kFloats, &step.out[0][i]);
    hn::Store(out[1], kFloats, &step.out[1][i]);

    scatter(step, lines, progress);

    const Vector input = gainAt(step.input, progress);
    const Vector in[2] = {input * hn::Load(kFloats, &step.in[0][i]),
                          input * hn::Load(kFloats, &step.in[1][i])};
#pragma GCC unroll 16
    for (std::size_t k = 0; k < kReverbLines; ++k) {
      const Vector fed = addSigned(lines[k], in[k % 2], kInputSigns, k);
      hn::StoreU(fed * gainAt(step.lines[k].gain, progress), kFloats, step.lines[k].write + i);
    }
  }
}

void runStep(ReverbStep& step) {
  for (std::size_t side = 0; side < 2; ++side) {
    for (const auto& diffuser : step.diffusers[side]) diffuse(diffuser, step.in[side].data());
  }
  circulate(step);
}

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

void descant::runReverbStep(HWY_NAMESPACE::ThisPath, ReverbStep& step) {
  HWY_NAMESPACE::runStep(step);
}
