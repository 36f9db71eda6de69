#include <random>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

TEST(Operators, ASineIsPureAndAtFullScale) {
  const Take take = play(kBare + "/note/on 69 127", 0.5);
  EXPECT_NEAR(take.amplitude(69, 0, 0.5), 1, 1e-4);
  const auto isElsewhere = [](double hertz) { return std::abs(hertz - 440) > 20; };
  const auto rest = measure::spectrum(take.left, kRate).strongestWhere(isElsewhere);
  EXPECT_LT(measure::decibels(rest.amplitude), -100);
}

TEST(Operators, SidebandsHaveTheAmplitudesOfBesselFunctions) {
  for (const char* mode : {"phase", "frequency"}) {
    for (const double index : {0.5, 1.0, 2.0, 3.0, 5.0}) {
      const Take take = play(kBare + fmt::format("/op/c/mode {}; /op/c/index {}; /op/d/ratio 25;"
                                                 "/note/on 60 127 freq 200",
                                                 mode, index),
                             0.1);
      for (int n = -8; n <= 8; ++n) {
        EXPECT_NEAR(measure::amplitudeAt(take.left, 5000 + 200 * n, kRate),
                    std::abs(std::cyl_bessel_j(std::abs(n), index)), 2e-4)
            << mode << ", index " << index << ", sideband " << n;
      }
    }
  }
}

struct PlainOperator {
  std::string mode;
  double hertz, level, index, feedback, phase;
  double last = 0, before = 0;
};

// The algorithms as the manual lists them: "ab" is A modulating B.
std::vector<float> plainModel(const std::string& links, std::vector<PlainOperator> ops,
                              int frames) {
  std::vector<float> out;
  for (int frame = 0; frame < frames; ++frame) {
    double sum = 0;
    std::array<double, 4> radians{}, hertz{}, gain{1, 1, 1, 1};
    for (int n = 0; n < 4; ++n) {
      PlainOperator& op = ops[n];
      const double fedBack = std::numbers::pi * op.feedback * (op.last + op.before) / 2;
      op.before = op.last;
      op.last = std::sin(measure::kTwoPi * op.phase + radians[n] + fedBack);
      op.phase += (op.hertz + hertz[n]) / kRate;
      const double s = op.last * gain[n];
      bool isCarrier = true;
      for (int target = 0; target < 4; ++target) {
        if (links.find({"abcd"[n], "abcd"[target]}) == std::string::npos) continue;
        isCarrier = false;
        if (op.mode == "phase") radians[target] += op.index * s;
        if (op.mode == "frequency") hertz[target] += op.index * op.hertz * s;
        if (op.mode == "amplitude") gain[target] *= 1 + op.index * s;
        if (op.mode == "ring") gain[target] *= std::lerp(1, s, std::min(op.index, 1.0));
      }
      if (isCarrier) sum += op.level * s;
    }
    out.push_back(static_cast<float>(sum));
  }
  return out;
}

TEST(Operators, EveryAlgorithmMatchesAPlainModel) {
  const std::vector<std::string> algorithms = {"ab bc cd", "ac bc cd", "ab bd cd", "ab ac bd cd",
                                               "ab bc bd", "ab bc",    "ad bd cd", "ac bd",
                                               "ab ac ad", "ab",       "ab ac",    ""};
  const std::array<std::string, 4> modes = {"phase", "frequency", "amplitude", "ring"};
  std::mt19937 random(1);
  const auto upTo = [&](double most) { return static_cast<double>(random() % 65) / 64 * most; };
  for (std::size_t algorithm = 0; algorithm < algorithms.size(); ++algorithm) {
    for (int trial = 0; trial < 4; ++trial) {
      std::string setup = kBare + fmt::format("/algorithm {};", algorithm);
      std::vector<PlainOperator> ops;
      for (const char name : {'a', 'b', 'c', 'd'}) {
        const double ratio = upTo(4), semitones = upTo(24) - 12, offset = upTo(600) - 400;
        const PlainOperator& op = ops.emplace_back(PlainOperator{
            modes[trial == 0 ? 0 : random() % 4], 220 * ratio * std::exp2(semitones / 12) + offset,
            upTo(1), upTo(2), random() % 2 == 0 ? upTo(0.25) : 0, upTo(1)});
        setup += fmt::format(
            "/op/{0}/mode {1}; /op/{0}/ratio {2}; /op/{0}/semitones {3}; /op/{0}/offset {4};"
            "/op/{0}/level {5}; /op/{0}/index {6}; /op/{0}/feedback {7}; /op/{0}/phase {8};",
            name, op.mode, ratio, semitones, offset, op.level, op.index, op.feedback, op.phase);
      }
      const Take take = play(setup + "/note/on 57 127", 0.02);
      const std::vector<float> model = plainModel(algorithms[algorithm], ops, 960);
      EXPECT_LT(measure::largestDifference(take.left, model), 2e-3 * measure::peak(model)) << setup;
    }
  }
}

TEST(Operators, NotesAreInTuneAtEveryRate) {
  for (const double rate : {22050, 44100, 48000, 96000, 192000}) {
    const Take take =
        play(kBare + "/note/play 33 127 0.3; 0.3 /note/play 69.5 127 0.1; 0.4 /note/on 108 127",
             0.5, {.rate = rate});
    EXPECT_NEAR(take.note(0, 0.3), 33, 1e-4) << rate;
    EXPECT_NEAR(take.note(0.3, 0.4), 69.5, 1e-4) << rate;
    EXPECT_NEAR(take.note(0.4, 0.5), 108, 1e-4) << rate;
  }
}

TEST(Operators, ASineAboveTheNyquistFrequencyIsNotFoldedBack) {
  EXPECT_EQ(play(kBare + "/op/d/ratio 8; /note/on 108 127", 0.05).peak(0, 0.05), 0);
}

TEST(Operators, ASilentModulatorComesInWithThePhaseThatItWouldHaveHad) {
  const std::string note = kBare + "/op/c/ratio 1.37; /note/on 57 127;";
  const Take late = play(note + "0.05 /op/c/index 2", 0.1);
  const Take always = play(note + "/op/c/index 2", 0.1);
  EXPECT_LT(measure::largestDifference(late.between(0.07, 0.1), always.between(0.07, 0.1)), 1e-5);
}

}  // namespace
}  // namespace descant::test
