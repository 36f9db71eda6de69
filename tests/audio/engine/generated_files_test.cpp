// Tunings and wave tables that the test writes by their formats, with no code of the readers'.
#include <bit>

#include "audio/bare_voice.h"
#include "support/temporary_folder.h"
#include "support/tuning_examples.h"

namespace descant::test {
namespace {

class GeneratedFiles : public testing::Test {
 protected:
  void save(const std::string& name, const std::string& bytes) const { state_.save(name, bytes); }

  // `shape` takes the phase, 0..1. A whole file ends with its first sample again.
  void saveWavetable(const std::string& name, const std::function<double(double)>& shape,
                     int samples = 4096) const {
    std::string bytes = "ANTHEM";
    for (int i = 0; i < samples; ++i) {
      const auto bits = std::bit_cast<std::uint64_t>(shape(i % 4095 / 4095.0));
      for (int shift = 0; shift < 64; shift += 8) bytes += static_cast<char>(bits >> shift);
    }
    save("waves/" + name + ".wavetable", bytes);
  }

  Take hear(const std::string& messages) const {
    return play(kSolo + messages, 0.3, {.stateFolder = state_.path});
  }

  std::vector<float> hearWave(const std::string& name) const {
    return hear("/op/a/wave " + name + "; /note/on 60 127 freq 200").left;
  }

 private:
  TemporaryFolder state_;
};

// Every `step`th harmonic from the first to `last`, each at 1/n.
std::function<double(double)> harmonicSeries(int last, int step, double gain) {
  return [=](double phase) {
    double sum = 0;
    for (int n = 1; n <= last; n += step) sum += std::sin(measure::kTwoPi * n * phase) / n;
    return gain * sum;
  };
}

TEST_F(GeneratedFiles, TuningsGiveTheirPitches) {
  for (const auto& [name, text] : tuningExamples()) save("tunings/" + name, text);
  const auto pitchWith = [&](const char* files, double note) {
    const Take take = hear(fmt::format("/tuning/load {}; /note/on {}", files, note));
    return measure::frequency(take.between(0.05, 0.3), kRate);
  };
  EXPECT_NEAR(pitchWith("31edo", 60), 261.626, 0.01);
  EXPECT_NEAR(pitchWith("31edo", 78), 261.626 * std::exp2(18.0 / 31), 0.01);
  EXPECT_NEAR(pitchWith("carlos-alpha.scl", 64.5), 261.626 * std::exp2(4.5 * 78 / 1200), 0.01);
  EXPECT_NEAR(pitchWith("12-intune-dosle", 69), 440, 0.01);
  EXPECT_NEAR(pitchWith("31edo mapping-whitekeys-a440", 69), 440, 0.01);
  EXPECT_NEAR(pitchWith("31edo mapping-whitekeys-a440", 71), 440 * std::exp2(1.0 / 31), 0.01);
}

TEST_F(GeneratedFiles, WavetablesPlayTheirHarmonicsAtTheirOwnLevel) {
  saveWavetable("eight", harmonicSeries(8, 1, 0.75));
  saveWavetable("odd", harmonicSeries(31, 2, 0.5));
  const auto saw = hearWave("eight"), square = hearWave("odd");
  for (int n = 1; n <= 40; ++n) {
    EXPECT_NEAR(measure::amplitudeAt(saw, n * 200, kRate), n <= 8 ? 0.75 / n : 0, 5e-4) << n;
    EXPECT_NEAR(measure::amplitudeAt(square, n * 200, kRate), n % 2 == 1 && n < 32 ? 0.5 / n : 0,
                5e-4)
        << n;
  }
  EXPECT_GT(measure::peak(saw), 1);
}

TEST_F(GeneratedFiles, AWavetableMayLackItsLastSampleAndNoMore) {
  const auto ramp = [](double phase) { return 2 * phase - 1; };
  saveWavetable("whole", ramp);
  saveWavetable("short", ramp, 4095);
  saveWavetable("shorter", ramp, 4094);
  saveWavetable("infinite", [](double phase) { return 1 / phase; });
  EXPECT_NEAR(measure::rms(hearWave("whole")), 1 / std::sqrt(3.0), 0.01);
  EXPECT_EQ(hearWave("short"), hearWave("whole"));
  EXPECT_THROW(hearWave("shorter"), BadInput);
  EXPECT_THROW(hearWave("infinite"), BadInput);
}

}  // namespace
}  // namespace descant::test
