#include "dsp/effects/filters/equalizer.h"

#include <algorithm>
#include <numbers>

#include "dsp/decibels.h"
#include "dsp/ramp.h"

namespace descant {
namespace {

constexpr double kLowShelfHertz = 200;
constexpr double kHighShelfHertz = 4000;

}  // namespace

void Equalizer::start(const EffectSettings& settings) {
  states_ = {};
  for (std::size_t band = 0; band < kBands; ++band) tunings_[band] = tune(band, settings);
}

Equalizer::Tuning Equalizer::tune(std::size_t band, const EffectSettings& settings) const {
  const double hertz =
      std::array<double, kBands>{kLowShelfHertz, settings.frequency, kHighShelfHertz}[band];
  const double a = gainOfDecibels(settings.bands[band] / 2);
  double g = std::tan(std::numbers::pi * std::min(hertz / rate_, 0.49));
  double damping = std::numbers::sqrt2;
  std::array<double, 3> gains{};
  if (band == 0) {
    g /= std::sqrt(a);
    gains = {1, damping * (a - 1), a * a - 1};
  } else if (band == 1) {
    damping = 1 / (settings.q * a);
    gains = {1, damping * (a * a - 1), 0};
  } else {
    g *= std::sqrt(a);
    gains = {a * a, damping * (1 - a) * a, 1 - a * a};
  }
  const double scale = 2 / (1 + g * (g + damping));
  const auto narrow = [](double x) { return static_cast<float>(x); };
  return {narrow(scale - 1), narrow(g * scale),    narrow(g * g * scale),
          narrow(gains[0]),  narrow(gains[1] / 2), narrow(gains[2] / 2)};
}

void Equalizer::runBand(std::size_t band, const Tuning& to, const Block& block) {
  const auto ramp = [&](float Tuning::*field) {
    return BlockRamp(tunings_[band].*field, to.*field, block.frames);
  };
  const BlockRamp keep = ramp(&Tuning::keep), cross = ramp(&Tuning::cross);
  const BlockRamp direct = ramp(&Tuning::direct), inputGain = ramp(&Tuning::input);
  const BlockRamp bandGain = ramp(&Tuning::band), lowGain = ramp(&Tuning::low);
  auto states = states_[band];
  for (std::size_t i = 0; i < block.frames; ++i) {
    for (std::size_t side = 0; side < 2; ++side) {
      const Integrators now = states[side];
      const float x = block.wet[side][i], error = x - now.low;
      const Integrators next{keep.at(i) * now.band + cross.at(i) * error,
                             now.low + cross.at(i) * now.band + direct.at(i) * error};
      block.wet[side][i] = inputGain.at(i) * x + bandGain.at(i) * (now.band + next.band) +
                           lowGain.at(i) * (now.low + next.low);
      states[side] = next;
    }
  }
  states_[band] = states;
  tunings_[band] = to;
}

void Equalizer::render(const Block& block) {
  const BlockRamp gain(gainOfDecibels(block.from.gain), gainOfDecibels(block.to.gain),
                       block.frames);
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t i = 0; i < block.frames; ++i)
      block.wet[side][i] = gain.at(i) * block.dry[side][i];
  }
  const bool hasMoved = block.from.bands != block.to.bands || block.from.q != block.to.q ||
                        block.from.frequency != block.to.frequency;
  for (std::size_t band = 0; band < kBands; ++band) {
    runBand(band, hasMoved ? tune(band, block.to) : Tuning(tunings_[band]), block);
  }
}

std::size_t Equalizer::longestGap() const { return static_cast<std::size_t>(0.05 * rate_); }

}  // namespace descant
