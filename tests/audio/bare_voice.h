// Plays voices with nothing in their way, so that the left channel is exactly what they make.
#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "support/render.h"
#include "support/spectrum.h"

namespace descant::test {

inline constexpr double kRate = 48000;

// No master processing, unity gain, hard left, and a loudness envelope that is a plain gate.
inline const std::string kBare =
    "/master/dc_block 0; /master/limiter 0; /gain 1; /voice/pan -1; /pan_law linear;"
    "/env/1/attack 0; /env/1/decay 0; /env/1/release 0;";

// A voice that stands still at the top of its sine, so that the output is its level.
inline const std::string kSteady = kBare + "/op/d/ratio 0; /op/d/phase 0.25;";

// Only operator A is heard, and nothing modulates it.
inline const std::string kSolo =
    kBare + "/algorithm 11; /op/b/level 0; /op/c/level 0; /op/d/level 0;";

// Messages are separated by semicolons. One that starts with a time sets it for those that follow.
inline std::string score(const std::string& messages) {
  std::istringstream in(messages);
  std::string text;
  std::string time = "0";
  for (std::string message; std::getline(in >> std::ws, message, ';');) {
    if (message.empty()) continue;
    const std::size_t address = message.find('/');
    if (address > 0) time = message.substr(0, address);
    text.append(time).append(" ").append(message, address).append("\n");
  }
  return text;
}

struct Take : Rendering {
  float at(double seconds) const { return left.at(std::llround(seconds * rate)); }
  measure::Signal between(double from, double to) const {
    return measure::between(left, from, to, rate);
  }
  double peak(double from, double to) const { return measure::peak(between(from, to)); }

  // The strongest partial, as a MIDI number.
  double note(double from, double to) const {
    return 69 + 12 * std::log2(measure::frequency(between(from, to), rate) / 440);
  }
  double amplitude(double number, double from, double to) const {
    return measure::amplitudeAt(between(from, to), measure::hertzOfNote(number), rate);
  }

  double rate = kRate;
};

inline Take play(const std::string& messages, double seconds, RenderSetup setup = {}) {
  setup.duration = seconds;
  return {render(score(messages), setup), setup.rate};
}

// Operator A alone, as in solo("/op/a/wave saw; /op/a/bits 4", "0.1 /note/on 60", 1).
inline std::vector<float> solo(const std::string& settings, const std::string& events,
                               double seconds, double rate = kRate) {
  return play(kSolo + settings + ";" + events, seconds, {.rate = rate}).left;
}

// A held note of operator A alone, which starts at time 0.
struct Tone {
  static constexpr double kSettling = 0.01;  // seconds

  Tone(const std::string& settings, double frequency, double seconds = 0.1)
      : hertz(frequency),
        samples(solo(settings, fmt::format("0 /note/on 60 127 freq {}", frequency), seconds)) {}

  measure::Signal steady() const {
    return measure::Signal(samples).subspan(std::lround(kSettling * kRate));
  }

  // As the amplitude and phase of a cosine that starts with the note.
  std::complex<double> harmonic(int n) const {
    return measure::partialAt(steady(), n * hertz, kRate) *
           std::polar(1.0, -measure::kTwoPi * n * hertz * kSettling);
  }

  // How near `share` of the samples are to a model of the phase, 0..1, and the time. The rest
  // allows for a jump that falls within rounding of a frame.
  double errorFrom(const std::function<double(double, double)>& model, double share = 0.995) const {
    std::vector<double> errors;
    for (std::size_t i = samples.size() - steady().size(); i < samples.size(); ++i) {
      if (!std::isfinite(samples[i])) return HUGE_VAL;
      const double time = static_cast<double>(i) / kRate;
      errors.push_back(std::abs(samples[i] - model(std::fmod(hertz * time, 1), time)));
    }
    const auto rank = errors.begin() + std::lround(share * static_cast<double>(errors.size() - 1));
    std::ranges::nth_element(errors, rank);
    return *rank;
  }

  double hertz;
  std::vector<float> samples;
};

inline double largestStep(measure::Signal signal) {
  return measure::largestDifference(signal.subspan(1), signal.first(signal.size() - 1));
}

}  // namespace descant::test
