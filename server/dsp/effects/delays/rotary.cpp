#include "dsp/effects/delays/rotary.h"

namespace descant {
namespace {

constexpr double kRotaryCrossover = 800;  // hertz
constexpr double kSpeedOfSound = 343;     // metres a second
constexpr float kDrumRateShare = 0.8F;
constexpr float kDrumDepth = 1.3F;

// Sweep scales its output by the depth, which is applied here instead.
EffectSettings turningAt(float hertz) { return {.rate = hertz, .depth = 1}; }

}  // namespace

Rotary::Rotary(double rate)
    : framesPerMetre_(static_cast<float>(rate / kSpeedOfSound)),
      tangent_(static_cast<float>(std::tan(std::numbers::pi * kRotaryCrossover / rate))),
      horn_(rate),
      drum_(rate),
      lines_{DelayLine(Rotary::longestGap()), DelayLine(Rotary::longestGap())} {}

void Rotary::start(const EffectSettings& settings) {
  size_ = settings.depth;
  horn_.start(turningAt(0));
  drum_.start(turningAt(0));
  sections_ = {};
  for (DelayLine& line : lines_) line.clear();
}

Rotary::Bands Rotary::split(Section& section, float x) const {
  constexpr float kDamping = std::numbers::sqrt2_v<float>;
  const float band =
      (tangent_ * (x - section.low) + section.band) / (1 + tangent_ * (tangent_ + kDamping));
  const float low = tangent_ * band + section.low;
  section = {2 * band - section.band, 2 * low - section.low};
  return {low, x - kDamping * band - low};
}

void Rotary::render(const Block& block) {
  horn_.follow(turningAt(block.to.rate));
  drum_.follow(turningAt(kDrumRateShare * block.to.rate));
  const float lag = 1 / (8 * framesPerMetre_);  // about 20 ms, as a jump would be one in a delay
  for (std::size_t i = 0; i < block.frames; ++i) {
    size_ += lag * (block.to.depth - size_);
    const float horn = size_ * (1 - horn_.next()[1]) / 2;
    const float drum = size_ * (1 - drum_.next()[1]) / 2;
    for (std::size_t side = 0; side < 2; ++side) {
      auto& [both, lower, upper] = sections_[side];
      const Bands first = split(both, block.dry[side][i]);
      lines_[side].write(split(upper, first.high).high);
      block.wet[side][i] = (1 - kDrumDepth * drum) * split(lower, first.low).low +
                           (1 - horn) * lines_[side].readBetween(2 + horn * framesPerMetre_);
    }
  }
}

std::size_t Rotary::longestGap() const { return static_cast<std::size_t>(framesPerMetre_) + 4; }

}  // namespace descant
