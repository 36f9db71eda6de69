// A single voice returns to the newest key that is still down, whatever became of that key's sound.
#include "audio/bare_voice.h"

namespace descant::test {
namespace {

const std::string kPlucked = kBare +
                             "/voice/mode mono; /env/1/decay 0.3; /env/1/sustain 0;"
                             "/note/on 50;";

TEST(MonoFallback, ReturnsToAKeyThatHadDecayed) {
  const Take take = play(kPlucked + "0.1 /note/on 62; 1 /note/on 69; 1.05 /note/off 69", 1.3);
  EXPECT_NEAR(take.note(1.06, 1.25), 62, 0.05);
}

TEST(MonoFallback, ReturnsToAOneShotThatHadPlayedOut) {
  const Take take = play(kPlucked +
                             "/voice/one_shot 1; /env/1/sustain 0.5; /env/1/release 5;"
                             "0.1 /note/on 62; 1 /note/on 69; 1.05 /note/off 69",
                         1.3);
  EXPECT_NEAR(take.note(1.06, 1.25), 62, 0.05);
}

TEST(MonoFallback, StrikesTheCoveredKeyOutOfSilence) {
  for (const char* top : {"0.1 /note/on 62; 1 /note/off 62", "0.1 /note/play 62 100 0.9"}) {
    const Take take = play(kPlucked + top, 1.3);
    EXPECT_EQ(take.peak(0.5, 0.999), 0) << top;
    EXPECT_NEAR(take.note(1.01, 1.25), 50, 0.05) << top;
  }
}

TEST(MonoFallback, ForgetsKeysThatCameUpDuringTheSilence) {
  const Take take = play(kPlucked +
                             "0.1 /note/on 62; 0.5 /note/off 50; /note/off 62;"
                             "1 /note/on 69; 1.05 /note/off 69",
                         1.3);
  EXPECT_EQ(take.peak(0.5, 0.999), 0);
  EXPECT_EQ(take.peak(1.06, 1.3), 0);
}

}  // namespace
}  // namespace descant::test
