#include "dsp/effects/reverbs/plate.h"

#include "dsp/ramp.h"

namespace descant {
namespace {

// Lengths are the paper's, in frames at this rate.
constexpr double kPlateRate = 29761;
constexpr std::array<int, 4> kPlateDiffusers{142, 107, 379, 277};
constexpr std::array<float, 4> kPlateDiffusion{0.75F, 0.75F, 0.625F, 0.625F};
constexpr std::array<int, 8> kPlateTank{672, 4453, 1800, 3720, 908, 4217, 2656, 3163};
constexpr double kPlateSwing = 16;
// For each side: a stage of the tank, and a delay in it that has the tap's sign.
constexpr std::array<std::array<std::array<int, 2>, 7>, 2> kPlateTaps{{
    {{{5, 266}, {5, 2974}, {6, -1913}, {7, 1996}, {1, -1990}, {2, -187}, {3, -1066}}},
    {{{1, 353}, {1, 3627}, {2, -1228}, {3, 2673}, {5, -2111}, {6, -335}, {7, -121}}},
}};
constexpr double kPlateHalfSeconds = 0.363;
constexpr double kPlateHighs = 6000;  // hertz

}  // namespace

Plate::Plate(double rate)
    : rate_(rate), swing_(static_cast<float>(kPlateSwing * rate / kPlateRate)), sweep_(rate) {
  const auto framesOf = [=](int length) {
    return static_cast<std::size_t>(std::lround(std::abs(length) * rate / kPlateRate));
  };
  for (const int length : kPlateDiffusers) diffusers_.emplace_back(framesOf(length), 0);
  for (const int length : kPlateTank)
    tank_.emplace_back(framesOf(length), framesOf(2 * kPlateSwing));
  for (std::size_t side = 0; side < 2; ++side) {
    for (const auto& [stage, delay] : kPlateTaps[side]) {
      taps_[side].push_back(
          {static_cast<std::size_t>(stage), framesOf(delay), delay < 0 ? -1.F : 1.F});
    }
  }
  sleepWhileUnheard(rate);
}

void Plate::start(const EffectSettings& settings) {
  decay_.jumpTo(settings);
  sweep_.start(settings);
  tune();
  moveGains(1);
  for (auto* stages : {&diffusers_, &tank_}) {
    for (Stage& stage : *stages) stage.line.clear();
  }
  dampers_ = {};
}

void Plate::tune() {
  // The share of the power that an allpass of this coefficient lets through.
  const auto passed = [](const Stage& stage, double coefficient) {
    const double c2 = coefficient * coefficient, g2 = stage.wantedGain * stage.wantedGain;
    return c2 + (1 - c2) * (1 - c2) * g2 / (1 - c2 * g2);
  };
  for (auto* stages : {&diffusers_, &tank_}) {
    for (Stage& stage : *stages) {
      stage.wantedGain =
          static_cast<float>(std::exp(-decay_.lossOver(static_cast<double>(stage.delay) / rate_)));
    }
  }
  pole_ = poleForLoss(2 * decay_.highLossOver(kPlateHalfSeconds), kPlateHighs, rate_);

  // The power in each stage for a steady input of 1, so that the taps together can be given 1.
  std::array<double, kPlateTank.size()> powers{};
  std::array<double, 2> through{};
  for (std::size_t half = 0; half < 2; ++half) {
    const Stage* const stages = &tank_[4 * half];
    double* const power = &powers[4 * half];
    power[1] = passed(stages[0], 0.7);
    const double before = power[1] * stages[1].wantedGain * stages[1].wantedGain;
    power[2] = before / (1 - 0.25 * stages[2].wantedGain * stages[2].wantedGain);
    power[3] = before * passed(stages[2], 0.5);
    through[half] = power[3] * stages[3].wantedGain * stages[3].wantedGain;
  }
  double tapped = 0;
  for (const auto& side : taps_) {
    for (const Tap& tap : side) {
      tapped +=
          powers[tap.stage] * (1 + through[1 - tap.stage / 4]) / (1 - through[0] * through[1]) / 2;
    }
  }
  for (std::size_t n = 0; n < diffusers_.size(); ++n)
    tapped *= passed(diffusers_[n], kPlateDiffusion[n]);
  inputGain_ = static_cast<float>(1 / std::sqrt(tapped));
}

void Plate::moveGains(float share) {
  for (auto* stages : {&diffusers_, &tank_}) {
    for (Stage& stage : *stages) stage.gain = std::lerp(stage.gain, stage.wantedGain, share);
  }
}

void Plate::runHalf(std::size_t half, float input, float sweep) {
  Stage* const stages = &tank_[4 * half];
  const float swept =
      stages[0].line.readBetween(static_cast<float>(stages[0].delay) + swing_ * sweep);
  const float damped = dampers_[half].process(stages[1].delayed(), pole_);
  stages[1].line.write(stages[0].allpass(input, stages[0].gain * swept, -0.7F));
  stages[3].line.write(stages[2].allpass(damped, stages[2].delayed(), 0.5F));
}

void Plate::render(const Block& block) {
  const float gainBefore = inputGain_;
  const bool isRetuned = decay_.follow(block.to, static_cast<double>(block.frames) / rate_);
  if (isRetuned) tune();
  const BlockRamp inputGain(gainBefore / 2, inputGain_ / 2, block.frames);
  sweep_.follow(block.to);
  for (std::size_t i = 0; i < block.frames; ++i) {
    if (isRetuned) moveGains(1 / static_cast<float>(block.frames - i));
    float x = inputGain.at(i) * (block.dry[0][i] + block.dry[1][i]);
    for (std::size_t n = 0; n < kPlateDiffusion.size(); ++n) {
      x = diffusers_[n].allpass(x, diffusers_[n].delayed(), kPlateDiffusion[n]);
    }
    const std::array<float, 2> sweep = sweep_.next();
    const std::array<float, 2> returned{tank_[7].delayed(), tank_[3].delayed()};
    for (std::size_t side = 0; side < 2; ++side) {
      float sum = 0;
      for (const Tap& tap : taps_[side]) sum += tap.sign * tank_[tap.stage].line.read(tap.delay);
      block.wet[side][i] = sum;
    }
    for (std::size_t half = 0; half < 2; ++half) runHalf(half, x + returned[half], sweep[half]);
  }
}

std::size_t Plate::longestGap() const { return static_cast<std::size_t>(0.2 * rate_); }

}  // namespace descant
