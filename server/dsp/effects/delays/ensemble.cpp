#include "dsp/effects/delays/ensemble.h"

#include <numbers>

namespace descant {
namespace {

// Milliseconds.
constexpr std::array<std::array<float, 3>, 2> kEnsembleDelays{
    {{6.1F, 9.7F, 14.3F}, {12.9F, 7.3F, 10.7F}}};
constexpr float kEnsembleSwing = 4;
constexpr float kEnsembleVibrato = 0.35F;
constexpr float kLongestEnsemble = 19;

constexpr float kEnsembleHertz = 6;

}  // namespace

Ensemble::Ensemble(double rate)
    : framesPerMs_(static_cast<float>(rate / 1000)),
      slow_(rate),
      quick_(rate),
      lines_{DelayLine(longestGap()), DelayLine(longestGap())} {}

void Ensemble::start(const EffectSettings& settings) {
  slow_.start(settings);
  quick_.start(settings);
  for (DelayLine& line : lines_) line.clear();
}

void Ensemble::render(const Block& block) {
  constexpr float kSineOfThird = std::numbers::sqrt3_v<float> / 2;
  slow_.follow(block.to);
  quick_.follow({.rate = kEnsembleHertz, .depth = block.to.depth});
  for (std::size_t i = 0; i < block.frames; ++i) {
    const auto slow = slow_.next(), quick = quick_.next();
    const float sine = kEnsembleSwing * slow[0] + kEnsembleVibrato * quick[0];
    const float cosine = kEnsembleSwing * slow[1] + kEnsembleVibrato * quick[1];
    const std::array<float, 3> swings{sine, kSineOfThird * cosine - sine / 2,
                                      -kSineOfThird * cosine - sine / 2};
    for (std::size_t side = 0; side < 2; ++side) {
      float sum = 0;
      for (std::size_t n = 0; n < swings.size(); ++n) {
        const float swing = side == 0 ? swings[n] : -swings[n];
        sum += lines_[side].readBetween(framesPerMs_ * (kEnsembleDelays[side][n] + swing));
      }
      block.wet[side][i] = sum * std::numbers::inv_sqrt3_v<float>;
      lines_[side].write(block.dry[side][i]);
    }
  }
}

std::size_t Ensemble::longestGap() const {
  return static_cast<std::size_t>(kLongestEnsemble * framesPerMs_);
}

}  // namespace descant
