// Strips, buses and outputs, measured against what they should be.
#include <random>

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

// Part 1 gives 0.5 on each side.
const std::string kCentred = kSteady + "/voice/pan 0; /note/on 60 127;";

// `messages`, which start with a slash, for another part.
std::string inPart(int part, const std::string& messages) {
  std::string all;
  std::istringstream in(messages);
  for (std::string one; std::getline(in >> std::ws, one, ';');) {
    if (!one.starts_with("/master")) all += fmt::format("/part/{}{};", part, one);
  }
  return all;
}

TEST(Mixer, LevelAndBalanceAreFactors) {
  for (const auto& [pan, left, right] : {std::tuple(0., 1., 1.), {-1, 1, 0}, {0.25, 0.75, 1}}) {
    const Take take = play(kCentred + fmt::format("/mixer/level 3; /mixer/pan {}", pan), 0.01);
    EXPECT_NEAR(take.left[0], 1.5 * left, 1e-4) << pan;
    EXPECT_NEAR(take.right[0], 1.5 * right, 1e-4) << pan;
  }
}

TEST(Mixer, AFaderMovesFromItsFrameAndGlides) {
  const Take take = play(kCentred + fmt::format("{} /mixer/level 0 0.1", 1001 / kRate), 0.2);
  EXPECT_EQ(take.left[1000], take.left[0]);
  EXPECT_LT(take.left[1002], take.left[0]);
  EXPECT_NEAR(take.left[1001 + 2400], 0.25, 1e-4);
  EXPECT_EQ(take.peak(0.13, 0.2), 0);
}

TEST(Mixer, OutlastsLoadsAndGovernsEarlierSounds) {
  const Take take = play(
      kCentred + "/mixer/level 0.5; 0.1 /preset/load init; /midi 192 5; 0.2 /mixer/level 2", 0.3);
  EXPECT_NEAR(take.at(0.15), 0.25, 1e-4);
  EXPECT_NEAR(take.at(0.25), 1, 1e-4);
}

TEST(Mixer, SoloSilencesTheOthersAndMuteBeatsIt) {
  const Take take = play(kCentred + inPart(2, kCentred + "/mixer/level 2; /mixer/send/4 1") +
                             inPart(3, kCentred + "/mixer/level 0.25") +
                             "0.1 /mixer/solo 1; 0.2 /part/3/mixer/solo 1; 0.3 /mixer/mute 1;"
                             "0.4 /part/*/mixer/solo 0; 0.5 /part/2/mixer/mute 1",
                         0.6);
  const std::array levels{2.625, 0.5, 0.625, 0.125, 2.125, 0.125};
  for (std::size_t n = 0; n < levels.size(); ++n)
    EXPECT_NEAR(take.at(0.1 * n + 0.05), levels[n], 1e-3) << n;
}

TEST(Mixer, SendsFollowLevelAndBalanceAndBusesHaveAFader) {
  const Take take =
      play(kCentred +
               "/mixer/level 2; /mixer/pan 0.5; /mixer/send/4 0.5; /bus/4/level 3; /bus/4/output 2",
           0.01, {.outputs = 2});
  EXPECT_NEAR(take.left[0], 0.5, 1e-4);
  EXPECT_NEAR(take.further[0][0], 0.75, 1e-4);
  EXPECT_NEAR(take.further[1][0], 1.5, 1e-4);
}

TEST(Mixer, ABusSoundsAsTheSameEffectDoesInAPart) {
  const std::string note = kBare + "/op/d/wave saw; /note/play 60 127 0.1;";
  for (const char* type : {"delay", "echo", "flanger", "chorus", "schroeder", "reverb"}) {
    const auto effect = [&](const char* where) {
      return fmt::format("{0}/type {1}; {0}/mix 1; {0}/time 0.11; {0}/damping 0.4;", where, type);
    };
    const Take insert = play(effect("/fx/2") + note, 0.4);
    const Take bus = play(effect("/bus/4/fx/2") + "/mixer/send/4 1; /mixer/output 2;" + note, 0.4,
                          {.outputs = 2});
    EXPECT_GT(measure::peak(insert.left), 0.1) << type;
    EXPECT_LT(measure::largestDifference(insert.left, bus.left), 1e-4) << type;
  }
}

TEST(Mixer, TheBusesStartAsAReverbAChorusAndAnEcho) {
  const auto wet = [](int bus, const std::string& note, double seconds) {
    return play(kBare + fmt::format("/mixer/output 2; /mixer/send/{} 1;", bus) + note, seconds,
                {.outputs = 2});
  };
  const std::string burst = "/op/d/wave noise; /note/play 60 127 0.01";
  EXPECT_NEAR(measure::reverbTime(wet(1, burst, 3).left, kRate), 2, 0.1);
  const Take chorus = wet(2, burst, 0.3);
  EXPECT_GT(chorus.peak(0.005, 0.06), 0.1);
  EXPECT_EQ(chorus.peak(0.1, 0.3), 0);
  const Take echo = wet(3, "/tempo 90;" + burst, 0.6);
  EXPECT_EQ(echo.peak(0, 0.4999), 0);
  EXPECT_GT(echo.peak(0.5, 0.51), 0.1);
}

TEST(Mixer, ARenderWaitsForABusAndAPanicEmptiesIt) {
  const std::string note = kBare + "/mixer/send/1 1; /mixer/send/3 1; /note/play 60 127 0.1;";
  const Rendering whole = render(score(note));
  EXPECT_GT(whole.left.size(), 2 * kRate);
  EXPECT_LT(whole.left.size(), 8 * kRate);
  for (const char* stop : {"0.2 /panic", "0.2 /midi 255"}) {
    const Take take = play(note + stop, 0.6);
    EXPECT_GT(take.peak(0.19, 0.2), 0.01);
    EXPECT_EQ(take.peak(0.21, 0.6), 0) << stop;
  }
}

TEST(Mixer, InsertsOffBypassesReverbsAndEchoesOnly) {
  const std::string note = kBare + "/op/d/wave saw; /note/play 60 127 0.1;";
  for (const char* type : {"delay", "echo", "schroeder", "reverb"}) {
    const std::string chorus = "/fx/1/type chorus;",
                      both = chorus + fmt::format("/fx/2/type {};", type);
    const Take without = play(chorus + note, 0.5);
    for (const std::string& order : {both + "/mixer/inserts 0;", "/mixer/inserts 0;" + both}) {
      EXPECT_EQ(measure::largestDifference(play(order + note, 0.5).left, without.left), 0) << type;
    }
    const Take again = play(fmt::format("/mixer/inserts 0;{}/mixer/inserts 1;{}", both, note), 0.5);
    EXPECT_EQ(measure::largestDifference(again.left, play(both + note, 0.5).left), 0) << type;
  }
  const std::string piano = "/preset/load piano; /note/play 60 100 0.05";
  EXPECT_LT(play("/mixer/inserts 0;" + piano, 1).peak(0.8, 1), play(piano, 1).peak(0.8, 1) / 10);
}

TEST(Mixer, EachPairHasItsOwnLimiterAndAMissingOneIsTheFirst) {
  const Take take = play(kCentred + "/master/limiter 1; /mixer/output 4;" +
                             inPart(2, kCentred + "/mixer/level 4; /mixer/output 3"),
                         0.1, {.outputs = 3});
  EXPECT_NEAR(take.at(0.05), 0.5, 1e-4);
  EXPECT_EQ(measure::peak(take.further[0]) + measure::peak(take.further[1]), 0);
  EXPECT_GT(measure::peak(take.further[2]), 0.9);
  EXPECT_LE(measure::peak(take.further[2]), 1);
}

// A ramp over 18 ms has corners of at most its height / 864. A jump would read as its height.
TEST(Mixer, NoMoveClicks) {
  const std::string tone =
      kBare +
      "/fx/1/type delay; /fx/1/time 0.02; /mixer/send/4 0.5; /env/1/attack 0.01; /note/on 45 127;";
  for (const char* move :
       {"/mixer/level 0", "/mixer/level 4", "/mixer/pan 1", "/mixer/mute 1", "/part/2/mixer/solo 1",
        "/mixer/send/4 0", "/mixer/send/2 1", "/mixer/send/1 1", "/mixer/inserts 0",
        "/mixer/output 2", "/bus/4/level 0", "/bus/4/output 3", "/bus/4/fx/1/type flanger",
        "/mixer/output 2; 0.107 /mixer/output 3; 0.11 /mixer/output 1",
        "/mixer/inserts 0; 0.11 /mixer/inserts 1", "/mixer/mute 1; 0.105 /mixer/mute 0"}) {
    const Take take = play(tone + "0.1023 " + move, 0.3, {.outputs = 3});
    const Take still = play(tone, 0.3, {.outputs = 3});
    EXPECT_GT(measure::largestDifference(take.left, still.left), 0.05) << move;
    for (const auto* channel : {&take.left, &take.further[0], &take.further[2]}) {
      EXPECT_LT(measure::click(measure::between(*channel, 0.09, 0.3, kRate)), 4.5 / 864) << move;
    }
  }
}

TEST(Mixer, TheSoundDependsNeitherOnThePeriodNorOnTheSimdPath) {
  std::mt19937 random(1);
  std::string messages = "/part/*/op/d/wave saw; /master/limiter 0;";
  const std::array knobs{"level", "pan", "mute", "solo", "inserts", "send/1", "send/3", "send/4"};
  for (int n = 0; n < 200; ++n) {
    const auto part = 1 + random() % 4;
    messages += fmt::format(
        "{} /part/{}/note/play {} 60 0.05; /norm/part/{}/mixer/{} 0.{}; /part/{}/mixer/output {};",
        n * 0.00237, part, 40 + n % 30, part, knobs[random() % knobs.size()], random() % 8, part,
        1 + random() % 2);
  }
  const Take usual = play(messages, 0.6, {.outputs = 2});
  EXPECT_GT(measure::peak(usual.further[0]), 0.01);
  const Take odd = play(messages, 0.6, {.period = 37, .outputs = 2});
  EXPECT_TRUE(usual.left == odd.left && usual.further == odd.further);
  for (const SimdPath path : availableSimdPaths()) {
    const Take other = play(messages, 0.6, {.simd = path, .outputs = 2});
    EXPECT_LT(measure::largestDifference(usual.left, other.left), 1e-4) << simdPathName(path);
  }
}

TEST(PartInput, TransposesMidiAndStillReleasesAHeldKey) {
  const Take take =
      play(kBare +
               "/midi/transpose -7; /midi/key_low 60; /midi 144 60 127; 0.2 /midi/transpose 5;"
               "0.25 /midi 128 60 0; 0.3 /note/on 60",
           0.5);
  EXPECT_NEAR(take.note(0.01, 0.24), 53, 0.01);
  EXPECT_EQ(take.peak(0.26, 0.3), 0);
  EXPECT_NEAR(take.note(0.31, 0.5), 60, 0.01) << "OSC's notes are not transposed";
  const std::string kit = "/preset/load drums;";
  EXPECT_TRUE(play(kit + "/midi/transpose 2; /midi 144 36 100", 0.1).left ==
              play(kit + "/midi 144 38 100", 0.1).left);
}

TEST(PartInput, PlaysOnlyItsRangeOfVelocities) {
  for (const int velocity : {39, 40, 80, 81}) {
    const Take take =
        play(kSteady + fmt::format("/midi/velocity_low 40; /midi/velocity_high 80; /midi 144 60 {}",
                                   velocity),
             0.01);
    EXPECT_EQ(take.at(0) > 0, velocity == 40 || velocity == 80) << velocity;
  }
}

}  // namespace
}  // namespace descant::test
