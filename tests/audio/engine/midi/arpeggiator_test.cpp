#include <gtest/gtest.h>

#include <random>

#include "audio/engine/midi/midi_messages.h"

namespace descant::test {
namespace {

// A step is 0.05 s, or 2400 frames.
const std::string kQuickArp = "/tempo 300; /arp/mode up;";
const std::string kArpChord = on(88) + on(84) + on(91);

std::vector<int> notesOfSteps(const std::string& messages, int steps) {
  const Take take = play(kBare + kQuickArp + "/arp/gate 0.9;" + messages, 0.05 * steps);
  std::vector<int> notes;
  for (int n = 0; n < steps; ++n) {
    const double from = 0.05 * n + 0.005, to = from + 0.035;
    notes.push_back(take.peak(from, to) > 0 ? static_cast<int>(std::lround(take.note(from, to)))
                                            : 0);
  }
  return notes;
}

// The first frame of each note, and the one on which its fade begins.
std::vector<long> edgesOf(const Take& take) {
  std::vector<long> frames;
  const auto isFull = [&](long n) { return n >= 0 && take.left[n] > 0.9999; };
  for (long n = 0; n < std::ssize(take.left); ++n) {
    if (isFull(n) != isFull(n - 1)) frames.push_back(isFull(n) ? n : n - 1);
  }
  return frames;
}

TEST(Arpeggiator, EachModeHasItsOrder) {
  EXPECT_EQ(notesOfSteps(kArpChord, 4), (std::vector{84, 88, 91, 84}));
  EXPECT_EQ(notesOfSteps("/arp/mode down;" + kArpChord, 4), (std::vector{91, 88, 84, 91}));
  EXPECT_EQ(notesOfSteps("/arp/mode up_down;" + kArpChord, 6),
            (std::vector{84, 88, 91, 88, 84, 88}));
  EXPECT_EQ(notesOfSteps("/arp/mode played;" + kArpChord, 4), (std::vector{88, 84, 91, 88}));
  EXPECT_EQ(notesOfSteps("/arp/octaves 2;" + on(84) + on(88), 5),
            (std::vector{84, 88, 96, 100, 84}));
  const std::vector<int> random = notesOfSteps("/arp/mode random;" + kArpChord, 16);
  EXPECT_EQ(std::set(random.begin(), random.end()), (std::set{84, 88, 91}));
  const Take chord = play(kSteady + kQuickArp + "/arp/mode chord;" + kArpChord, 0.1);
  EXPECT_NEAR(chord.at(0.06), 3, 1e-3);
  EXPECT_EQ(chord.at(0.09), 0);
}

TEST(Arpeggiator, StepsFallOnTheGridToTheFrame) {
  const auto edges = [](const std::string& messages, std::size_t period = 128) {
    return edgesOf(play(kSteady + kQuickArp + messages, 0.19, {.period = period}));
  };
  EXPECT_EQ(edges("0.03 " + on(60)), (std::vector<long>{2400, 3600, 4800, 6000, 7200, 8400}));
  EXPECT_EQ(edges("0.03 " + on(60), 37), edges("0.03 " + on(60)));
  EXPECT_EQ(edges("0.055 " + on(60)).front(), 2640);
  EXPECT_EQ(edges("0.065 " + on(60)).front(), 4800);
  const std::vector<long> swung = edges("/arp/swing 0.5; /arp/gate 0.25; 0.03 " + on(60));
  EXPECT_EQ((std::vector{swung.at(0), swung.at(2), swung.at(4)}),
            (std::vector<long>{3000, 4800, 7800}));
  EXPECT_EQ(edges("0.01 /transport/start; 0.03 " + on(60)).front(), 2880);
}

TEST(Arpeggiator, ItsDocksWorkThroughSilence) {
  const auto edges = [](const std::string& swing) {
    return edgesOf(play(kSteady + kQuickArp + swing + cc(1, 127) + on(60), 0.19));
  };
  EXPECT_EQ(edges("/dock/attach arp/swing wheel 1;"), edges("/arp/swing 1;"));
}

TEST(Arpeggiator, AJumpJustAfterAStepDoesNotPlayItAgain) {
  EXPECT_NEAR(play(kSteady + kQuickArp + on(60) + "0.102 /transport/start", 0.14).peak(0, 0.14), 1,
              1e-3);
}

TEST(Arpeggiator, AShortNoteDoesNotLiftTheSameKeyHeld) {
  EXPECT_EQ(notesOfSteps("/note/on 84; 0.01 /note/play 84 100 0.02", 3), (std::vector{84, 84, 84}));
}

TEST(Arpeggiator, LatchHoldsAChordUntilTheNext) {
  const std::string latched = "/arp/latch 1;" + on(84) + on(88) + "0.02 " + off(84) + off(88);
  EXPECT_EQ(notesOfSteps(latched + "0.14 " + on(91) + off(91), 5),
            (std::vector{84, 88, 84, 91, 91}));
  for (const char* end : {"/arp/mode off", "/arp/latch 0", "/panic", "/notes_off",
                          "/midi 176 123 0", "/midi 176 120 0", "/midi 255", "/preset/load init"}) {
    EXPECT_EQ(play(joined({kSteady, kQuickArp, latched, "0.11 ", end}), 0.3).peak(0.15, 0.3), 0)
        << end;
  }
}

TEST(Arpeggiator, PedalsHoldItsKeys) {
  EXPECT_EQ(
      notesOfSteps(
          cc(64, 127) + on(84) + on(88) + "0.02 " + off(84) + off(88) + "0.148 " + cc(64, 0), 4),
      (std::vector{84, 88, 84, 0}));
  EXPECT_EQ(notesOfSteps(on(84) + cc(66, 127) + on(88) + "0.098 " + off(84) + off(88), 4),
            (std::vector{84, 88, 84, 84}));
}

TEST(Arpeggiator, AStepHasTheBendOfItsMpeChannel) {
  EXPECT_EQ(notesOfSteps(rpn(6, 15, 0) + on(84, 127, 2) + bend(8704, 3) + on(88, 127, 3), 4),
            (std::vector{84, 91, 84, 91}));
  EXPECT_EQ(notesOfSteps(rpn(6, 15, 0) + "/arp/latch 1;" + on(84, 127, 2) + "0.02 " + off(84, 2) +
                             "0.051 " + bend(8704, 2),
                         2),
            (std::vector{84, 84}));
}

TEST(Arpeggiator, NoSequenceOfEventsLeavesANoteOn) {
  const std::vector<std::string> changes{"/arp/mode off;",
                                         "/arp/mode chord;",
                                         "/arp/mode random;",
                                         "/arp/mode up_down;",
                                         "/arp/gate 1;",
                                         "/arp/octaves 3;",
                                         "/arp/rate 0.04;",
                                         "/arp/latch 1;",
                                         "/arp/latch 0;",
                                         "/arp/swing 1;",
                                         "/voice/mode legato;",
                                         "/voice/mode poly;",
                                         "/transport/start;",
                                         "/transport/stop;",
                                         "/midi/transpose 3;",
                                         cc(64, 127),
                                         cc(64, 0),
                                         cc(66, 127),
                                         cc(66, 0),
                                         cc(68, 127),
                                         cc(84, 61)};
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 dice(seed);
    std::string messages = kSteady + kQuickArp;
    for (int n = 0; n < 40; ++n) {
      const int key = 60 + static_cast<int>(dice() % 4);
      const auto kind = dice() % 3;
      messages += fmt::format("{} {}", 0.004 * n,
                              kind == 0   ? on(key)
                              : kind == 1 ? off(key)
                                          : changes[dice() % changes.size()]);
    }
    messages +=
        "0.16 " + off(60) + off(61) + off(62) + off(63) + cc(64, 0) + cc(66, 0) + "/arp/latch 0";
    EXPECT_EQ(play(messages, 0.3).peak(0.27, 0.3), 0) << seed;
  }
}

}  // namespace
}  // namespace descant::test
