#include "dsp/effects/delays/echo.h"

#include <algorithm>
#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr float kLongestEcho = 4;  // seconds
constexpr double kTapFadeSeconds = 0.03;

// At full feedback the loop would grow for as long as it is fed. This bends it from 8 towards 16.
float boundedFeedback(float sample) {
  constexpr float kKnee = 8;
  const float excess = std::abs(sample) - kKnee;
  return excess <= 0 ? sample : std::copysign(kKnee + kKnee * excess / (kKnee + excess), sample);
}

}  // namespace

Echo::Echo(double rate, bool repeats)
    : rate_(rate),
      repeats_(repeats),
      fadeFrames_(static_cast<std::size_t>(kTapFadeSeconds * rate)),
      lines_{DelayLine(framesOf(kLongestEcho)), DelayLine(framesOf(kLongestEcho))} {}

void Echo::start(const EffectSettings& settings) {
  dampers_ = {};
  written_ = 0;
  delay_ = oldDelay_ = framesOf(settings.time);
  fadeLeft_ = 0;
}

void Echo::render(const Block& block) {
  const auto ramp = [&](float from, float to) {
    return repeats_ ? BlockRamp(from, to, block.frames) : BlockRamp();
  };
  const BlockRamp feedback = ramp(block.from.feedback, block.to.feedback);
  const BlockRamp pingpong = ramp(block.from.pingpong, block.to.pingpong);
  const BlockRamp pole =
      ramp(poleForDamping(block.from.damping, rate_), poleForDamping(block.to.damping, rate_));
  const std::size_t wantedDelay = framesOf(block.to.time);

  for (std::size_t i = 0; i < block.frames; ++i) {
    const std::array<float, 2> taps = readTaps(wantedDelay);
    const float left = block.wet[0][i] = dampers_[0].process(taps[0], pole.at(i));
    const float right = block.wet[1][i] = dampers_[1].process(taps[1], pole.at(i));

    // Ping-pong moves the input to the left, and swaps the sides on each pass.
    const float crossed = pingpong.at(i) * (right - left);
    const float dryLeft = block.dry[0][i];
    const float dryRight = block.dry[1][i];
    lines_[0].write(dryLeft + pingpong.at(i) * (dryRight - dryLeft) / 2 +
                    boundedFeedback(feedback.at(i) * (left + crossed)));
    lines_[1].write((1 - pingpong.at(i)) * dryRight +
                    boundedFeedback(feedback.at(i) * (right - crossed)));
    ++written_;
  }
}

std::size_t Echo::longestGap() const { return std::max(delay_, fadeLeft_ > 0 ? oldDelay_ : 0); }

std::size_t Echo::framesOf(float seconds) const {
  return std::max(1L, std::lround(std::min(seconds, kLongestEcho) * rate_));
}

inline std::array<float, 2> Echo::readTaps(std::size_t wantedDelay) {
  const auto tapsAt = [this](std::size_t delay) {
    if (delay > written_) return std::array<float, 2>{};
    return std::array{lines_[0].read(delay), lines_[1].read(delay)};
  };
  if (fadeLeft_ == 0) {
    if (wantedDelay == delay_) return tapsAt(delay_);
    oldDelay_ = delay_;
    delay_ = wantedDelay;
    fadeLeft_ = fadeFrames_;
  }
  const float old = smoothStep(static_cast<float>(--fadeLeft_) / static_cast<float>(fadeFrames_));
  const auto from = tapsAt(oldDelay_);
  const auto to = tapsAt(delay_);
  return {to[0] + old * (from[0] - to[0]), to[1] + old * (from[1] - to[1])};
}

}  // namespace descant
