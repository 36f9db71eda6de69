#include "dsp/effects/reverbs/schroeder.h"

#include <algorithm>
#include <cmath>

#include "dsp/ramp.h"

namespace descant {
namespace {

// Milliseconds, for the left and the right.
constexpr std::array<std::array<double, 4>, 2> kCombDelays{
    {{29.7, 37.1, 41.1, 43.7}, {30.7, 35.9, 40.3, 44.9}}};
constexpr std::array<std::array<double, 2>, 2> kAllpassDelays{{{5.0, 1.7}, {5.3, 1.5}}};
constexpr double kSchroederGap = 0.06;  // seconds
constexpr double kCombHighs = 6000;     // hertz

}  // namespace

Schroeder::Schroeder(double rate) : rate_(rate) {
  sleepWhileUnheard(rate);
  const auto frames = [=](double ms) { return static_cast<std::size_t>(ms * rate / 1000) | 1; };
  for (std::size_t side = 0; side < 2; ++side) {
    for (const double ms : kCombDelays[side]) sides_[side].combs.emplace_back(frames(ms));
    for (const double ms : kAllpassDelays[side]) sides_[side].allpasses.emplace_back(frames(ms));
  }
}

void Schroeder::start(const EffectSettings& settings) {
  decay_.jumpTo(settings);
  tune();
  for (Side& side : sides_) {
    for (auto* loops : {&side.combs, &side.allpasses}) {
      for (Loop& loop : *loops) {
        loop.line.clear();
        loop.damper = {};
        loop.before = loop.after;
      }
    }
  }
}

void Schroeder::render(const Block& block) {
  if (decay_.follow(block.to, static_cast<double>(block.frames) / rate_)) tune();
  for (std::size_t side = 0; side < 2; ++side) {
    float* wet = block.wet[side];
    std::fill_n(wet, block.frames, 0);
    for (Loop& comb : sides_[side].combs) addComb(comb, block.dry[side], wet, block.frames);
    for (Loop& allpass : sides_[side].allpasses) runAllpass(allpass, wet, block.frames);
  }
}

std::size_t Schroeder::longestGap() const {
  return static_cast<std::size_t>(kSchroederGap * rate_);
}

void Schroeder::tune() {
  for (Side& side : sides_) {
    double sign = 1;  // alternates, so that the combs' common resonance at 0 Hz cancels
    for (Loop& comb : side.combs) {
      const double seconds = static_cast<double>(comb.delay) / rate_;
      const double feedback = std::exp(-decay_.lossOver(seconds));
      // Each comb gives back a quarter of the input's power, whatever the time.
      comb.after = {.input = static_cast<float>(sign * std::sqrt(1 - feedback * feedback) / 2),
                    .feedback = static_cast<float>(feedback),
                    .pole = poleForLoss(2 * decay_.highLossOver(seconds), kCombHighs, rate_)};
      sign = -sign;
    }
    for (Loop& allpass : side.allpasses) {
      // It must die well before the combs do.
      const double loss = 2 * decay_.lossOver(static_cast<double>(allpass.delay) / rate_);
      allpass.after.feedback = static_cast<float>(std::min(0.7, std::exp(-loss)));
    }
  }
}

void Schroeder::addComb(Loop& comb, const float* in, float* out, std::size_t frames) {
  const BlockRamp input(comb.before.input, comb.after.input, frames);
  const BlockRamp feedback(comb.before.feedback, comb.after.feedback, frames);
  const BlockRamp pole(comb.before.pole, comb.after.pole, frames);
  Damper damper = comb.damper;  // a copy stays in a register
  for (std::size_t i = 0; i < frames; ++i) {
    const float tap = comb.line.read(comb.delay);
    comb.line.write(input.at(i) * in[i] + feedback.at(i) * damper.process(tap, pole.at(i)));
    out[i] += tap;
  }
  comb.damper = damper;
  comb.before = comb.after;
}

void Schroeder::runAllpass(Loop& allpass, float* samples, std::size_t frames) {
  const BlockRamp feedback(allpass.before.feedback, allpass.after.feedback, frames);
  for (std::size_t i = 0; i < frames; ++i) {
    const float tap = allpass.line.read(allpass.delay);
    const float fed = samples[i] + feedback.at(i) * tap;
    allpass.line.write(fed);
    samples[i] = tap - feedback.at(i) * fed;
  }
  allpass.before = allpass.after;
}

}  // namespace descant
