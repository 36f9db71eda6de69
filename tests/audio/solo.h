// One voice, heard with nothing in its way: full level, no attack, no limiter and no DC blocker.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "support/render.h"
#include "support/spectrum.h"

namespace descant {

inline constexpr double kSoloRate = 48000;

// A score that starts with `settings`, such as "op/a/wave saw; op/a/bits 4". Only operator A is
// heard, on the left.
inline std::string soloScore(const std::string& settings, const std::string& events) {
  std::istringstream all(
      "master/limiter 0; master/dc_block 0; gain 1; voice/pan -1; env/1/attack 0; algorithm 11;"
      "op/b/level 0; op/c/level 0; op/d/level 0;" +
      settings);
  std::string score;
  for (std::string setting; std::getline(all >> std::ws, setting, ';');)
    score += "0 /" + setting + "\n";
  return score + events + "\n";
}

inline std::vector<float> solo(const std::string& settings, const std::string& events,
                               double seconds, double rate = kSoloRate) {
  return test::render(soloScore(settings, events), {.duration = seconds, .rate = rate}).left;
}

// A held note that starts at time 0.
struct Tone {
  static constexpr double kSettling = 0.01;  // seconds

  Tone(const std::string& settings, double frequency, double seconds = 0.1)
      : hertz(frequency),
        samples(solo(settings, fmt::format("0 /note/on 60 127 freq {}", frequency), seconds)) {}

  measure::Signal steady() const {
    return measure::Signal(samples).subspan(std::lround(kSettling * kSoloRate));
  }

  // As the amplitude and phase of a cosine that starts with the note.
  std::complex<double> harmonic(int n) const {
    return measure::partialAt(steady(), n * hertz, kSoloRate) *
           std::polar(1.0, -measure::kTwoPi * n * hertz * kSettling);
  }

  // How near `share` of the samples are to a model of the phase, 0..1, and the time. The rest
  // allows for a jump that falls within rounding of a frame.
  double errorFrom(const std::function<double(double, double)>& model, double share = 0.995) const {
    std::vector<double> errors;
    for (std::size_t i = samples.size() - steady().size(); i < samples.size(); ++i) {
      if (!std::isfinite(samples[i])) return HUGE_VAL;
      const double time = static_cast<double>(i) / kSoloRate;
      errors.push_back(std::abs(samples[i] - model(std::fmod(hertz * time, 1), time)));
    }
    const auto rank = errors.begin() + std::lround(share * static_cast<double>(errors.size() - 1));
    std::ranges::nth_element(errors, rank);
    return *rank;
  }

  double hertz;
  std::vector<float> samples;
};

}  // namespace descant
