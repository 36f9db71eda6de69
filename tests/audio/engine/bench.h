// Scores in which the left channel is exactly what part 1's voices make.
#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <sstream>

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

// Messages are separated by semicolons. One that starts with a time sets it for those that follow.
inline std::string score(const std::string& messages) {
  std::istringstream in(messages);
  std::string text;
  std::string time = "0";
  for (std::string message; std::getline(in >> std::ws, message, ';');) {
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

inline double largestStep(measure::Signal signal) {
  return measure::largestDifference(signal.subspan(1), signal.first(signal.size() - 1));
}

}  // namespace descant::test
