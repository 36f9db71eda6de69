// Writes small Scala files, laid out as Scala saves them.
#pragma once

#include <fmt/core.h>

#include <map>
#include <string>

namespace descant::test {

inline std::string equalScale(int steps, double centsEach, const std::string& lastPitch,
                              const std::string& newline = "\n") {
  std::string text = fmt::format("! equal.scl{0}!{0}Equal steps{0} {1}{0}!{0}", newline, steps);
  for (int n = 1; n < steps; ++n) text += fmt::format(" {:.5f}{}", n * centsEach, newline);
  return text + " " + lastPitch + newline;
}

// Seven degrees to an octave of the keyboard, from middle C, with A at 440 Hz.
inline std::string whiteKeyMapping() {
  std::string text = "! keys\n12\n0\n127\n! middle, reference\n60\n69\n440.0\n! degrees\n7\n";
  int degree = 0;
  for (const char key : std::string("wbwbwwbwbwbw")) {
    text += key == 'w' ? fmt::format("{}\n", degree++) : "x\n";
  }
  return text;
}

// By the names of the public files that pass the same checks.
inline std::map<std::string, std::string> tuningExamples() {
  return {{"12-intune-dosle.scl", equalScale(12, 100, "2/1", "\r\n")},
          {"31edo.scl", equalScale(31, 1200.0 / 31, "2/1")},
          {"carlos-alpha.scl", equalScale(9, 78, "702.0")},
          {"mapping-whitekeys-a440.kbm", whiteKeyMapping()}};
}

}  // namespace descant::test
