// Renders events of files and presets, with the master out of the way.
#pragma once

#include <fmt/core.h>

#include "support/sample_files.h"
#include "unit/control/rig.h"

namespace descant::test {

class DirtTake : public ControlTest {
 protected:
  // What the effects of a centred event see of a full-scale sound, and the gain after them.
  static constexpr double kCentre = 0.70710678;
  static constexpr double kLevel = 0.4 * 0.25;

  DirtTake() {
    write("state/samples/tone.wav", sineWav(440));
    write("state/samples/flat.wav", wavOf(std::vector<float>(48000, 1)));
  }

  // In units of kLevel.
  Rendering take(const std::string& score, double seconds = 0.5, RenderSetup setup = {}) const {
    setup.duration = seconds;
    Rendering out = render("0 /master/dc_block 0\n0 /master/limiter 0\n" + score, setup);
    for (auto* side : {&out.left, &out.right}) {
      for (float& value : *side) value /= static_cast<float>(kLevel);
    }
    return out;
  }
  std::vector<float> event(const std::string& keys, double seconds = 0.5) const {
    return take("0 /dirt/play cps 0.5 " + keys, seconds).left;
  }

  // Against the file `tone`, which is at half of full scale.
  static double gainAt(const std::vector<float>& sound, double hertz = 440) {
    return measure::amplitudeAt(steady(sound), hertz, kRate) / (kCentre / 2);
  }
  // Against the file `flat`.
  static double heightAt(const std::vector<float>& sound, double seconds) {
    return sound.at(static_cast<std::size_t>(std::lround(seconds * kRate))) / kCentre;
  }
  static double secondsOf(const std::vector<float>& sound) {
    const auto last = std::find_if(sound.rbegin(), sound.rend(), [](float x) { return x != 0; });
    return static_cast<double>(sound.rend() - last) / kRate;
  }
};

}  // namespace descant::test
