// Bundles act in the order of their timetags, also once they have gone to the engine.
#include <random>

#include "control/files/state/state_file.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

using ArrivalOrder = ControlTest;

constexpr unsigned kSeeds = 60;

struct Timed {
  Frame frame;
  Lines lines;
};

std::string randomLine(std::mt19937& random) {
  const auto pick = [&](std::initializer_list<const char*> words) {
    return std::string(std::data(words)[random() % words.size()]);
  };
  const std::string amount = fmt::format(" {}", static_cast<double>(random() % 100) / 100);
  const std::string dock = pick({" op/d/level ", " voice/pan "});
  const Lines lines{"/norm/filter/1/cutoff" + amount + pick({"", " 0.01"}),
                    "/filter/1/type " + pick({"off", "lowpass", "highpass"}),
                    "/op/d/wave " + pick({"sine", "saw", "square"}),
                    "/preset/load " + pick({"init", "docked"}),
                    "/dock/attach" + dock + pick({"lfo/1", "velocity"}) + amount,
                    "/dock/detach" + dock,
                    "/dock/sidechain" + dock + "velocity lfo/1",
                    "/lfo/1/retrigger " + pick({"0", "1"}),
                    "/fx/1/type " + pick({"off", "chorus", "flanger"}),
                    "/midi/" + pick({"map", "unmap"}) + " macro/1 7",
                    "/note/on " + pick({"60", "67"}),
                    "/midi 176 10 " + pick({"0", "127"}),
                    "/midi/unmap macro/1",
                    "/dirt/play delta 0.1 cps " + pick({"0.5", "1"}),
                    "/master/gain" + amount,
                    "/part/2/gain" + amount};
  return lines[random() % lines.size()];
}

TEST_F(ArrivalOrder, TheLaterStampWins) {
  say("/filter/1/cutoff 2000", 900);
  say("/filter/1/cutoff 500", 600);
  playUntil(704);
  EXPECT_EQ(controller.model().number(0, param::filter<"cutoff">(0)), 500);
  playUntil(1024);
  EXPECT_EQ(say("/filter/1/cutoff"), "/filter/1/cutoff 2000");
}

TEST_F(ArrivalOrder, AnyOrderGivesTheSoundAndTheModelOfTheSortedOne) {
  writePreset("docked", "op.d.wave = 'triangle'\nlfo.1.rate = 30\ndock.op.d.level.lfo.1 = 0.5");
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(seed);
    std::vector<Timed> bundles;
    for (Frame frame = 100; frame < kLookahead; frame += 1 + static_cast<Frame>(random() % 150)) {
      bundles.push_back({frame, {randomLine(random), randomLine(random)}});
    }
    const auto outcome = [&] {
      Rig rig(Scratch::folders);
      rig.say("/note/on 48");
      rig.playUntil(64);
      for (const Timed& bundle : bundles) rig.post(bundle.lines, bundle.frame);
      rig.playUntil(2048);
      return std::tuple(rig.left, writeStateFile(rig.controller.model()), rig.client->take());
    };
    const auto [sound, model, errors] = outcome();
    std::ranges::shuffle(bundles, random);
    const auto [otherSound, otherModel, otherErrors] = outcome();
    EXPECT_GT(measure::peak(sound), 0);
    EXPECT_EQ(measure::largestDifference(sound, otherSound), 0) << "seed " << seed;
    EXPECT_TRUE(model == otherModel) << "seed " << seed;
    EXPECT_EQ(errors, otherErrors) << "seed " << seed;
  }
}

TEST_F(ArrivalOrder, TheEngineEndsAsTheModelEvenIfTheEarlierChangeReachesItLate) {
  say("/note/on 69");
  say("/op/d/ratio 3", 200);
  // The audio thread runs on between the dispatch of a bundle and its flush.
  controller.addCommand({.address = "/status", .run = [&](const OscRequest&) {
                           std::vector<float> lost(256);
                           engine.render(lost.data(), lost.data(), lost.size());
                         }});
  post({"/op/d/ratio 2", "/status"}, 100);
  play(0.5);
  EXPECT_EQ(say("/op/d/ratio"), "/op/d/ratio 3");
  EXPECT_NEAR(measure::frequency(steady(left), kRate), 1320, 0.01);
}

TEST_F(ArrivalOrder, ABendRangeFromMidiOutlastsATimedLoad) {
  say("/midi 176 101 0 100 0 6 12");
  say("/preset/load init", 500);
  playUntil(1024);
  EXPECT_EQ(say("/voice/bend_range"), "/voice/bend_range 12");
}

}  // namespace
}  // namespace descant::test
