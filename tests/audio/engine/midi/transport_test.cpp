#include <gtest/gtest.h>

#include <random>

#include "audio/engine/midi/midi_messages.h"

namespace descant::test {
namespace {

const RenderSetup kQuickRate{.rate = 16000};

// Ticks from `start`, each up to `jitter` seconds off.
std::string clockTicks(double start, double bpm, int beats, double jitter = 0, unsigned seed = 0) {
  std::mt19937 dice(seed);
  std::string text;
  for (int tick = 0; tick < 24 * beats; ++tick) {
    const double offset = jitter * (static_cast<double>(dice() % 2001) / 1000 - 1);
    text += fmt::format("{} /midi 248;", start + tick * 2.5 / bpm + offset);
  }
  return text;
}

std::string askedEvery(const std::string& address, double from, double to, double step) {
  std::string text;
  for (int n = 0; from + n * step < to; ++n)
    text += fmt::format("{} {};", from + n * step, address);
  return text;
}

std::vector<double> numbersAt(const Take& take, const std::string& address) {
  std::vector<double> numbers;
  for (const OscMessage& reply : take.replies) {
    if (reply.address == address) numbers.push_back(toNumber(reply.arguments.at(0)));
  }
  return numbers;
}

TEST(Transport, StartsStopsAndMoves) {
  EXPECT_EQ(answersIn(play(
                "0.25 /transport/beat; /transport/stop; 0.5 /transport/beat; /transport/running;"
                "/transport/continue; 0.75 /transport/beat; /transport/beat 8;"
                "1 /transport/beat; /transport/start; 1.125 /transport/beat; /transport/running",
                1.2, kQuickRate)),
            "0.5, 0.5, 0, 1, 8.5, 0.25, 1");
}

TEST(MidiClock, JitterDoesNotMoveTheTempoOrThePosition) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const double bpm = 97 + 19 * seed, beat = 60 / bpm, start = 0.1;
    const double from = start + 8 * beat, to = start + 15.9 * beat;
    const Take take = play("/midi 250;" + clockTicks(start, bpm, 16, 0.003, seed) +
                               askedEvery("/tempo", from + 0.1, to, 0.1) +
                               askedEvery("/transport/beat", from, to, 0.1),
                           to + 0.05, kQuickRate);
    const std::vector<double> tempos = numbersAt(take, "/tempo");
    EXPECT_NEAR(tempos.front(), bpm, 0.002 * bpm);
    EXPECT_EQ(std::ranges::min(tempos), std::ranges::max(tempos)) << bpm;
    double time = from;
    for (const double position : numbersAt(take, "/transport/beat")) {
      EXPECT_NEAR(start + position * beat, time, 0.003) << bpm;
      time += 0.1;
    }
  }
}

TEST(MidiClock, ASteadyOneMayBeginToJitter) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Take take = play(clockTicks(0, 120, 10) + clockTicks(5, 120, 6, 0.003, seed) +
                               askedEvery("/tempo", 4, 8, 0.05),
                           8, kQuickRate);
    const std::vector<double> tempos = numbersAt(take, "/tempo");
    EXPECT_EQ(std::set(tempos.begin(), tempos.end()), std::set{120.0}) << seed;
  }
}

TEST(MidiClock, ANewTempoIsReachedInFourBeats) {
  for (const double bpm : {90.0, 123.0, 170.0}) {
    const double asked = 4 + 4 * 60 / bpm;
    const Take take = play(clockTicks(0, 120, 8, 0) + clockTicks(4, bpm, 5, 0.003) +
                               fmt::format("{} /tempo", asked + 0.1),
                           asked + 0.2, kQuickRate);
    EXPECT_NEAR(numbersAt(take, "/tempo").at(0), bpm, 0.01 * bpm);
  }
}

TEST(MidiClock, StartPutsArpeggiatorsOnTheSendersBeat) {
  const Take take = play(
      kSteady + "/arp/mode up; /arp/rate 1;" + on(60) + "0.29 /midi 250;" + clockTicks(0.3, 150, 6),
      2.6, kQuickRate);
  for (int beat = 2; beat < 6; ++beat) {
    EXPECT_EQ(take.at(0.3 + 0.4 * beat - 0.002), 0) << beat;
    EXPECT_NEAR(take.at(0.3 + 0.4 * beat + 0.002), 1, 1e-4) << beat;
  }
}

TEST(MidiClock, StopHoldsTheCountAndSongPositionMovesIt) {
  const std::string ticks =
      "/midi 250;" + clockTicks(0, 120, 8) + "0.99 /midi 252; 1.5 /transport/beat;";
  const auto positions = [&](const std::string& more) {
    return numbersAt(play(ticks + more + "1.99 /midi 251; 2.5 /transport/beat", 2.6, kQuickRate),
                     "/transport/beat");
  };
  EXPECT_EQ(positions("").at(0), 2);
  EXPECT_NEAR(positions("").at(1), 3, 0.004);
  EXPECT_NEAR(positions("1.7 /midi 242 2 1;").at(1), 33.5, 0.004);
}

TEST(MidiClock, AnInternalTransportIgnoresIt) {
  EXPECT_EQ(answersIn(play("/transport/source internal; 0.1 /midi 250;" + clockTicks(0.1, 200, 4) +
                               "1 /midi 252; 1.5 /tempo; /transport/beat",
                           1.6, kQuickRate)),
            "120, 3");
}

}  // namespace
}  // namespace descant::test
