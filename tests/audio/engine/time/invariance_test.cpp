// The sound must not depend on the period, the SIMD path or which lanes the voices are in.
#include "audio/bare_voice.h"

namespace descant::test {
namespace {

// Between them they reach every kernel but noise, whose seeds follow the order of the notes.
const std::vector<std::string> kPatches = {
    "/op/{a,b,c}/index 1; /op/a/ratio 3; /op/b/feedback 0.2; /op/c/mode frequency;"
    "/env/2/decay 0.05; /env/2/sustain 0.2; /env/2/seg/2/rate -3; /env/2/seg/2/wobble 0.1;"
    "/dock/attach op/a/index env/2 1 scale; /lfo/1/rate 9; /dock/attach voice/pitch lfo/1 0.05;",
    "/op/d/wave saw; /op/c/mode ring; /op/c/index 0.5; /op/c/wave slope; /op/c/width 0.3;"
    "/filter/1/type lowpass; /filter/1/q 4; /filter/2/type peak; /filter/2/gain 6;"
    "/lfo/1/wave saw_4; /lfo/1/rate 20; /dock/attach filter/1/cutoff lfo/1 0.2;",
    "/algorithm 11; /op/a/wave pulse; /op/a/unison/voices 5; /op/b/shape 0.8; /op/b/feedback 0.1;"
    "/op/c/wave sequence; /op/c/sequence/steps sine 6 square 5 triangle 3; /op/d/wave triangle;"
    "/op/d/feedback 0.1; /voice/oversample 2; /filter/*/type bandpass; /filter/routing parallel;",
};

std::string noteNumbered(int n) {
  return fmt::format("{} /note/play {} {} {} voice/pan {};", 0.002 * (n % 7), 40 + 1.7 * n, 127 - n,
                     0.02 + 0.002 * (n * 5 % 21), n % 3 - 1);
}

std::string song() {
  std::string messages = "/master/limiter 0;";
  for (const std::string& patch : kPatches) {
    messages += "0 /preset/load init;" + patch;
    for (int n = 0; n < 21; ++n)
      messages += fmt::format("/note/play {} 90 {};", 40 + n, 0.0047 * n);
  }
  return messages +
         "0.0313 /noise/level 0.3; /noise/color pink; /op/d/unison/mode supersaw;"
         "/fx/1/type chorus; /fx/2/type reverb; 0.0501 /bend 1; 0.0707 /note/on 70";
}

TEST(Invariance, EveryPeriodGivesTheSameSamples) {
  const Rendering reference = render(score(song()));
  ASSERT_GT(measure::peak(reference.left), 0.1);
  for (const std::size_t period : {1, 17, 64, 1000, 4096}) {
    const Rendering other = render(score(song()), {.period = period});
    EXPECT_EQ(measure::largestDifference(reference.left, other.left), 0) << period;
    EXPECT_EQ(measure::largestDifference(reference.right, other.right), 0) << period;
  }
}

TEST(Invariance, EverySimdPathMatchesTheScalarOne) {
  const Take scalar = play(song(), 0.2, {.simd = SimdPath::Scalar});
  for (const SimdPath path : availableSimdPaths()) {
    const Take take = play(song(), 0.2, {.simd = path});
    const double bound = 5e-4 * measure::peak(scalar.left);
    EXPECT_LT(measure::largestDifference(scalar.left, take.left), bound) << simdPathName(path);
    EXPECT_LT(measure::largestDifference(scalar.right, take.right), bound) << simdPathName(path);
  }
}

TEST(Invariance, VoicesTogetherAreTheSumOfEachAlone) {
  constexpr int kNotes = 21;
  for (const std::string& patch : kPatches) {
    const std::string setup = "/master/limiter 0; /master/dc_block 0; /env/1/release 0.01;" + patch;
    std::string together = setup;
    std::vector<float> sum(4800);
    for (int n = 0; n < kNotes; ++n) {
      together += noteNumbered(n);
      std::ranges::transform(sum, play(setup + noteNumbered(n), 0.1, {.voices = 1}).left,
                             sum.begin(), std::plus());
    }
    EXPECT_LT(measure::largestDifference(play(together, 0.1).left, sum), 1e-4) << patch;
  }
}

}  // namespace
}  // namespace descant::test
