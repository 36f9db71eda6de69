#include "engine/events/event_delays.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace descant {
namespace {

// Seconds.
constexpr float kGrainFade = 0.02F;
constexpr float kGrainSearch = 0.0125F;  // a period of 80 Hz
constexpr float kGrainWindow = 0.01F;    // that is compared
constexpr float kLongestGrainDelay = 2 * kGrainFade + kGrainSearch;
constexpr float kShortestPhaserDelay = 0.0088F;
constexpr float kLongestPhaserDelay = 0.01F;
constexpr float kLongestStretch = 0.08F;

constexpr float kLeastReadDelay = 2;  // frames; see DelayLine::readBetween

DelayLine lineOf(float seconds, double rate) {
  return DelayLine(static_cast<std::size_t>(seconds * rate) + 8);
}

}  // namespace

PitchShifter::PitchShifter(double highestRate)
    : lines_{lineOf(kLongestGrainDelay + kGrainWindow, highestRate),
             lineOf(kLongestGrainDelay + kGrainWindow, highestRate)} {}

// A grain lasts two fades. One that is read fast starts far enough back not to catch up.
void PitchShifter::process(const VoiceFrames& voice, float ratio) {
  const float drift = 1 - std::clamp(ratio, 0.F, 4.F);
  const float fade = kGrainFade * voice.rate / std::max(1.F, -drift);
  const float longest = kLongestGrainDelay * voice.rate + kLeastReadDelay;
  for (std::size_t n = 0; n < voice.frames; ++n) {
    for (std::size_t side = 0; side < 2; ++side) lines_[side].write(voice.at(side, n));
    if (share_ >= 1) {
      oldDelay_ = newDelay_;
      newDelay_ = matchingDelay(kLeastReadDelay + std::max(0.F, -drift) * 2 * fade, voice.rate);
      share_ = 0;
      oldGain_ = std::exchange(hasGrain_, true) || drift >= 0 ? 1 : 0;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const float old = oldGain_ * lines_[side].readBetween(oldDelay_);
      voice.at(side, n) = old + share_ * (lines_[side].readBetween(newDelay_) - old);
    }
    share_ += 1 / fade;
    oldDelay_ = std::clamp(oldDelay_ + drift, kLeastReadDelay, longest);
    newDelay_ = std::clamp(newDelay_ + drift, kLeastReadDelay, longest);
  }
}

float PitchShifter::matchingDelay(float shortest, float rate) const {
  constexpr std::size_t kPoints = 48;
  constexpr float kCandidates = 600;
  const auto mono = [&](std::size_t delay) {
    return lines_[0].read(delay) + lines_[1].read(delay);
  };
  const auto spacing = static_cast<std::size_t>(kGrainWindow * rate) / kPoints;
  const auto old = static_cast<std::size_t>(oldDelay_);
  std::array<float, kPoints> wanted;
  for (std::size_t n = 0; n < kPoints; ++n) wanted[n] = mono(old + n * spacing);

  const auto first = static_cast<std::size_t>(std::ceil(shortest));
  const auto end = first + static_cast<std::size_t>(kGrainSearch * rate);
  const auto step = static_cast<std::size_t>(std::max(1.F, kGrainSearch * rate / kCandidates));
  std::size_t best = first;
  float leastError = std::numeric_limits<float>::infinity();
  for (std::size_t delay = first; delay < end; delay += step) {
    float error = 0;
    for (std::size_t n = 0; n < kPoints && error < leastError; ++n) {
      const float difference = mono(delay + n * spacing) - wanted[n];
      error += difference * difference;
    }
    if (error < leastError) leastError = error, best = delay;
  }
  return static_cast<float>(best) + (oldDelay_ - static_cast<float>(old));
}

EventPhaser::EventPhaser(double highestRate)
    : lines_{lineOf(kLongestPhaserDelay, highestRate), lineOf(kLongestPhaserDelay, highestRate)} {}

void EventPhaser::process(const VoiceFrames& voice, float hertz, float depth) {
  const auto delayNow = [&] {
    const float swing = 0.5F + 0.5F * std::sin(2 * std::numbers::pi_v<float> * phase_);
    return voice.rate * std::lerp(kShortestPhaserDelay, kLongestPhaserDelay, swing);
  };
  const auto frames = static_cast<float>(voice.frames);
  float delay = delayNow();
  phase_ += std::min(std::abs(hertz), 200.F) * frames / voice.rate - (phase_ >= 1 ? 1.F : 0.F);
  const float change = (delayNow() - delay) / frames;
  depth = std::clamp(depth, -4.F, 4.F);
  for (std::size_t n = 0; n < voice.frames; ++n, delay += change) {
    for (std::size_t side = 0; side < 2; ++side) {
      const float copy = lines_[side].readBetween(delay);
      lines_[side].write(voice.at(side, n));
      voice.at(side, n) += depth * copy;
    }
  }
}

Squiz::Squiz(double highestRate)
    : sides_{Side{lineOf(kLongestStretch, highestRate)},
             Side{lineOf(kLongestStretch, highestRate)}} {}

void Squiz::process(const VoiceFrames& voice, float ratio) {
  ratio = std::max(ratio, 1.F);
  for (std::size_t side = 0; side < 2; ++side) {
    auto& [line, age, stretch] = sides_[side];
    for (std::size_t n = 0; n < voice.frames; ++n) {
      const float last = line.read(1), x = voice.at(side, n);
      line.write(x);
      const bool crosses = last <= 0 && x > 0;
      if (++age >= kLongestStretch * voice.rate || crosses) {
        const float since = crosses ? x / (x - last) : 0;
        stretch = age - since;
        age = since;
      }
      const float left = stretch - age * ratio;
      voice.at(side, n) =
          left > 0 ? line.readBetween(std::max(1 + age + left, kLeastReadDelay)) : 0;
    }
  }
}

EventDelays::EventDelays(const EventSettings& event, double highestRate) {
  if (event[EventKey::PitchShift]) pitchShifter.emplace(highestRate);
  if (event[EventKey::PhaserRate]) phaser.emplace(highestRate);
  if (event[EventKey::Squiz]) squiz.emplace(highestRate);
}

}  // namespace descant
