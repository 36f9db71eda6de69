#include "dsp/effects/reverbs/reverb.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsp/ramp.h"

namespace descant {
namespace {

// Milliseconds, spread over two octaves and shuffled so that each side has short and long ones.
constexpr std::array<double, ReverbStep::kLines> kLineDelays{
    19.3, 20.9, 47.3, 43.1, 29.9, 27.1, 67.7, 73.9, 56.3, 61.3, 24.7, 22.7, 81.1, 51.7, 35.9, 39.1};
constexpr std::array<double, 2 * ReverbStep::kDiffusers> kDiffuserDelays{3.1, 4.7, 7.9, 12.7,
                                                                         3.4, 5.3, 7.3, 11.9};
constexpr double kReverbGap = 0.15;  // seconds

// A line's damping filter is a comb with its first notch at 1 / (2 * reach). Lines differ in reach,
// and sound passes through all of them, so together they make a shelf from about 7 kHz.
constexpr std::array<double, 4> kDampingReaches{21e-6, 21e-6, 42e-6, 63e-6};  // seconds
// The shelf takes 3% of its loss at 1 kHz already. Giving half of that back centres the error.
constexpr double kDampingRefund = 0.015;

// Multiples of fx/N/rate, without a common period.
constexpr std::array<float, ReverbStep::kLines / 2> kRotationRates{0.53F, 1.27F, 0.71F, 1.61F,
                                                                   0.89F, 1.43F, 0.61F, 1.09F};
constexpr double kDepthSlew = 0.05;  // seconds

std::size_t primeFrom(double frames) {
  const auto isPrime = [](std::size_t odd) {
    for (std::size_t factor = 3; factor * factor <= odd; factor += 2) {
      if (odd % factor == 0) return false;
    }
    return true;
  };
  // Only a rate under 22 kHz makes any delay shorter than a step.
  std::size_t candidate = std::max(static_cast<std::size_t>(frames), ReverbStep::kFrames + 2) | 1;
  while (!isPrime(candidate)) candidate += 2;
  return candidate;
}

void aim(ReverbStep::Gain& gain, double target) {
  gain.from += gain.change;
  gain.change = static_cast<float>(target) - gain.from;
}

}  // namespace

Reverb::Reverb(double rate, SimdPath simd) : rate_(rate), simd_(simd) {
  sleepWhileUnheard(rate);
  for (const double ms : kDiffuserDelays) {
    diffuserRings_.emplace_back(primeFrom(ms * rate / 1000), 0);
  }
  for (std::size_t k = 0; k < ReverbStep::kLines; ++k) {
    step_.lines[k].reach =
        std::clamp<long>(std::lround(kDampingReaches[k / 4] * rate), 1, ReverbStep::kFrames / 2);
    lineRings_.emplace_back(primeFrom(kLineDelays[k] * rate / 1000), step_.lines[k].reach);
  }
}

void Reverb::start(const EffectSettings& settings) {
  for (StepRing& ring : diffuserRings_) ring.forget();
  for (StepRing& ring : lineRings_) ring.forget();
  step_.out = {};
  filled_ = 0;
  decay_.jumpTo(settings);
  aimGains();
  gainsMoving_ = true;
  depth_ = settings.depth;
  for (std::size_t k = 0; k < phases_.size(); ++k) {
    phases_[k] = static_cast<float>(k) / static_cast<float>(phases_.size()) - 0.5F;
  }
  aimRotations(0);
}

void Reverb::render(const Block& block) {
  for (std::size_t done = 0; done < block.frames;) {
    const std::size_t count = std::min(block.frames - done, ReverbStep::kFrames - filled_);
    for (std::size_t side = 0; side < 2; ++side) {
      std::copy_n(block.dry[side] + done, count, &step_.in[side][filled_]);
      std::copy_n(&step_.out[side][filled_], count, block.wet[side] + done);
    }
    done += count;
    filled_ = (filled_ + count) % ReverbStep::kFrames;
    if (filled_ == 0) runStep(block.to);
  }
}

std::size_t Reverb::longestGap() const { return static_cast<std::size_t>(kReverbGap * rate_); }

void Reverb::runStep(const EffectSettings& settings) {
  const double seconds = ReverbStep::kFrames / rate_;
  const bool moved = decay_.follow(settings, seconds);
  if (moved || gainsMoving_) aimGains();  // once more after a move, to level the ramps
  gainsMoving_ = moved;
  depth_ = approach(depth_, settings.depth, static_cast<float>(seconds / kDepthSlew));
  aimRotations(static_cast<float>(settings.rate * seconds));

  const auto connect = [](auto& user, StepRing& ring) {
    const auto [read, write] = ring.advance();
    user.read = read;
    user.write = write;
  };
  auto ring = diffuserRings_.begin();
  for (auto& side : step_.diffusers) {
    for (auto& diffuser : side) connect(diffuser, *ring++);
  }
  for (std::size_t k = 0; k < ReverbStep::kLines; ++k) connect(step_.lines[k], lineRings_[k]);
  onSimdPath(simd_, [this](auto path) { runReverbStep(path, step_); });
}

// Every delay loses in proportion to its length, so that all paths decay alike.
void Reverb::aimGains() {
  const double matrixGain = std::sqrt(8.0);
  double kept = 0;  // the mean share of power that survives a pass
  for (std::size_t k = 0; k < ReverbStep::kLines; ++k) {
    const double seconds = static_cast<double>(lineRings_[k].delay()) / rate_;
    const double highLoss = decay_.highLossOver(seconds);
    const double gain = std::exp(kDampingRefund * highLoss - decay_.lossOver(seconds));
    aim(step_.lines[k].gain, gain / matrixGain);
    aim(step_.lines[k].damping, std::min(0.25, -std::expm1(-highLoss) / 2));
    kept += gain * gain / ReverbStep::kLines;
  }
  // The wet signal has the power of the dry. Set at the input, this leaves a ringing tail alone.
  aim(step_.input, std::sqrt((1 - kept) / (kept * aimDiffusers())));
}

// Returns the share of power that passes them, as the mean of the sides.
double Reverb::aimDiffusers() {
  constexpr double kDirect = ReverbStep::kDiffusion * ReverbStep::kDiffusion;
  double mean = 0;
  auto ring = diffuserRings_.begin();
  for (auto& side : step_.diffusers) {
    double passed = 1;
    for (auto& diffuser : side) {
      const double gain = std::exp(-decay_.lossOver(static_cast<double>(ring++->delay()) / rate_));
      aim(diffuser.gain, gain);
      const double power = gain * gain;
      passed *= kDirect + (1 - kDirect) * (1 - kDirect) * power / (1 - kDirect * power);
    }
    mean += passed / 2;
  }
  return mean;
}

// Each angle swings about 45 degrees, where the matrix mixes evenly, by up to 53 degrees.
void Reverb::aimRotations(float cycles) {
  for (std::size_t k = 0; k < phases_.size(); ++k) {
    float& phase = phases_[k];
    phase += cycles * kRotationRates[k];
    if (phase >= 0.5F) phase -= 1;
    // The tangent of half the swing follows two parabolas, and gives a rotation with no sine.
    const float tangent = depth_ * 4 * phase * (1 - 2 * std::abs(phase));
    const float scale = std::numbers::sqrt2_v<float> / 2 / (1 + tangent * tangent);
    aim(step_.rotations[k].cosine, scale * (1 - tangent * (tangent + 2)));
    aim(step_.rotations[k].sine, scale * (1 - tangent * (tangent - 2)));
  }
}

}  // namespace descant
