// What becomes of a part's sound once another is loaded.
#include "audio/bare_voice.h"
#include "protocol/parameters/parameters.h"

namespace descant::test {
namespace {

TEST(EarlierSounds, NoParameterOfTheNewSoundReachesThem) {
  const std::string start =
      "/preset/load strings; /gain 0.05; /note/play 60 100 3; 0.1 /preset/load init;";
  std::string changes = "0.2 /tempo 120;";
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    if (parameter.isNumber()) changes += fmt::format("/norm/{} 0.9;", parameter.address);
  }
  const Take untouched = play(start + "0.2 /gain 0.25", 0.4), changed = play(start + changes, 0.4);
  EXPECT_GT(untouched.peak(0.2, 0.4), 1e-3);
  EXPECT_EQ(measure::largestDifference(untouched.left, changed.left), 0);
  EXPECT_EQ(measure::largestDifference(untouched.right, changed.right), 0);
}

// Each sound has a pitch of its own, and an echo that carries it on.
std::string loadsWithEchoes(int count, double noteSeconds) {
  std::string messages;
  for (int n = 0; n < count; ++n) {
    messages += fmt::format("{} /preset/load init;", n * 0.2) + kBare +
                "/env/1/attack 0.01; /env/1/release 0.01; /fx/1/type delay; /fx/1/time 1.5; "
                "/fx/1/mix 0.5;" +
                fmt::format("/note/play {} 127 {};", 60 + 4 * n, noteSeconds);
  }
  return messages;
}

TEST(EarlierSounds, OnlyTheNewestThreeKeepTheirEffects) {
  const Take take = play(loadsWithEchoes(6, 0.15), 3);
  for (int n = 0; n < 6; ++n) {
    const double echo = 1.5 + n * 0.2;
    EXPECT_NEAR(take.amplitude(60 + 4 * n, echo + 0.02, echo + 0.14), n < 2 ? 0 : 0.5, 0.01) << n;
  }
}

TEST(EarlierSounds, ANotePlaysOnWithoutAClickWhenItsEffectsGiveWay) {
  const Take take = play(loadsWithEchoes(6, 3), 1.4);
  EXPECT_NEAR(take.amplitude(60, 1.1, 1.4), 1, 0.01);
  EXPECT_NEAR(take.amplitude(68, 1.1, 1.4), 0.5, 0.01);
  // The fade takes half the level over 50 ms. Its corners read less than its slope.
  EXPECT_LT(measure::click(take.between(0.815, 0.9)), 0.5 / (0.05 * kRate));
}

}  // namespace
}  // namespace descant::test
