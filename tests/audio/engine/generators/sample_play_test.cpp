// Where a sample starts, loops and ends, and notes whose file is late.
#include <random>

#include "audio/engine/generators/sampler.h"

namespace descant::test {
namespace {

constexpr float kOnce = 1, kLoop = 2;

TEST(SamplePlay, ItPlaysFromBeginToEndAndANegativeSpeedSwapsThem) {
  struct Case {
    float begin, end, speed, from, slope;
  };
  for (const Case& each : {Case{0.2F, 0.3F, 1, 0.2F, 1}, Case{0.2F, 0.3F, -1, 0.3F, -1},
                           Case{0.3F, 0.2F, 1, 0.3F, -1}, Case{0.3F, 0.2F, -1, 0.2F, 1}}) {
    Sampler sampler(
        clockSample(),
        {{"sample/begin", each.begin}, {"sample/end", each.end}, {"sample/speed", each.speed}});
    const Take& take = sampler.play().run(0.11);
    EXPECT_NEAR(take.at(0.0005), each.from / 2, 1e-3) << "half way through the fade in";
    EXPECT_NEAR(take.at(0.05), each.from + 0.05 * each.slope, 1e-4);
    EXPECT_NEAR(take.at(0.0995), (each.from + 0.1 * each.slope) / 2, 1e-3);
    EXPECT_EQ(take.peak(0.1001, 0.11), 0);
    EXPECT_EQ(sampler.voices(), 0);
  }
}

TEST(SamplePlay, GateEndsWithItsKeyAndOncePlaysOut) {
  EXPECT_EQ(Sampler(clockSample()).play(60, 0.05F).run(0.2).at(0.1), 0);
  Sampler once(clockSample(), {{"sample/mode", kOnce}});
  EXPECT_NEAR(once.play(60, 0.05F).run(1.01).at(0.9), 0.9, 1e-4);
  EXPECT_EQ(once.voices(), 0);
}

TEST(SamplePlay, NothingKeepsAReleasedVoiceForEver) {
  const Sampler::Values once{{"sample/mode", kOnce}, {"sample/begin", 0.8F}};
  for (const auto& [name, value] : Sampler::Values{{"sample/speed", 0},
                                                   {"sample/mode", kLoop},
                                                   {"sample/end", 0.81F},
                                                   {"filter/1/type", 1},
                                                   {"noise/level", 1}}) {
    Sampler sampler(clockSample(), once);
    sampler.play(60, 0.02F).set(0.05, name, value).run(0.3);
    EXPECT_EQ(sampler.voices(), 0) << name;
    EXPECT_EQ(sampler.take.peak(0.25, 0.3), 0) << name;
  }
}

TEST(SamplePlay, SpeedZeroIsSilent) {
  EXPECT_EQ(Sampler(clockSample(), {{"sample/speed", 0}, {"sample/begin", 0.5F}})
                .play()
                .run(0.05)
                .peak(0, 0.05),
            0);
}

TEST(SamplePlay, AFilterRingsOnAfterTheSample) {
  Sampler sampler(loadedSample({.frames = 480}, sineOf(1000)),
                  {{"filter/1/type", 3}, {"filter/1/q", 40}, {"env/1/release", 0.1F}});
  EXPECT_GT(sampler.play().run(0.2).peak(0.02, 0.03), 0.05);
  EXPECT_EQ(sampler.voices(), 0);
}

TEST(SamplePlay, ALoopKeepsItsLengthInBothDirections) {
  for (const float speed : {1.F, -1.F}) {
    Sampler sampler(clockSample(), {{"sample/mode", kLoop},
                                    {"sample/loop/start", 0.1F},
                                    {"sample/loop/end", 0.2F},
                                    {"sample/end", 0.3F},
                                    {"sample/speed", speed}});
    const Take& take = sampler.play().run(1);
    for (const double time : {0.13, 0.23, 0.93})
      EXPECT_NEAR(take.at(time), speed > 0 ? 0.13 : 0.17, 1e-4);
  }
}

TEST(SamplePlay, TheFilesLoopIsTheDefault) {
  const auto sample = loadedSample({.frames = 48000, .loop = SampleLoop{4800, 9600}},
                                   [](double time, std::size_t) { return time; });
  EXPECT_NEAR(Sampler(sample, {{"sample/mode", kLoop}}).play().run(0.5).at(0.43), 0.13, 1e-4);
  EXPECT_NEAR(
      Sampler(sample, {{"sample/mode", kLoop}, {"sample/loop/end", 0.3F}}).play().run(0.5).at(0.43),
      0.23, 1e-4);
}

// No whole number of cycles fits these loops. A hard seam would read 0.5 or more; what is left is
// the ringing, at 22 kHz, of the file's own cut-off end.
TEST(SamplePlay, LoopsDoNotClickWhereverTheyLie) {
  const auto sample = loadedSample({.frames = 7000, .rate = 44100}, sineOf(203));
  for (const auto& [from, to] :
       {std::pair{0.3F, 0.71F}, {0.F, 0.57F}, {0.41F, 1.F}, {0.F, 1.F}, {0.0002F, 1.F}}) {
    for (const float speed : {1.F, -1.F, 1.7F}) {
      Sampler sampler(sample, {{"sample/mode", kLoop},
                               {"sample/loop/start", from},
                               {"sample/loop/end", to},
                               {"sample/speed", speed}});
      const Take& take = sampler.play().run(0.5);
      EXPECT_LT(measure::click(take.between(0.003, 0.5)), 0.01)
          << from << ' ' << to << ' ' << speed;
      EXPECT_GT(take.peak(0.45, 0.5), 0.9);
    }
  }
}

TEST(SamplePlay, AFileThatIsASeamlessLoopStaysOne) {
  for (const std::size_t frames : {100, 600, 12000}) {
    Sampler sampler(loadedSample({.frames = frames}, sineOf(480)), {{"sample/mode", kLoop}});
    const measure::Signal signal = sampler.play(67).run(0.6).between(0.05, 0.6);
    const double hertz = 480 * std::exp2(7 / 12.0);
    EXPECT_NEAR(measure::amplitudeAt(signal, hertz, kRate), 1, 0.01) << frames;
    EXPECT_LT(measure::worstInharmonicDb(signal, hertz, kRate), -85) << frames;
  }
}

TEST(SamplePlay, RetriggersAndMovedEndsDoNotClick) {
  const auto sample = loadedSample({.frames = 48000}, sineOf(50));
  Sampler mono(sample, {{"voice/mode", 1}});
  EXPECT_LT(largestStep(mono.play().play(62, kUntilReleased, 0.105).run(0.2).left), 0.03);
  EXPECT_NEAR(mono.take.at(0.115), std::sin(measure::kTwoPi * 50 * 0.01 * std::exp2(2 / 12.0)),
              1e-3);
  for (const char* name : {"sample/end", "sample/loop/end"}) {
    Sampler sampler(sample, {{"sample/mode", kLoop}});
    EXPECT_LT(largestStep(sampler.play().set(0.3, name, 0.107F).run(0.5).left), 0.08) << name;
  }
}

TEST(SamplePlay, AVoiceKeepsItsSampleAfterAnEditAndThenLetsGo) {
  auto first = loadedSample({.frames = 4800}, sineOf(440));
  const std::weak_ptr<const SampleSlot> watched = first;
  Sampler sampler(std::exchange(first, nullptr));
  sampler.sound.generator = SampleSound{loadedSample({.frames = 4800}, sineOf(880))};
  sampler.play().engine.edit(sampler.at(0.01), std::make_shared<Patch>(sampler.sound));
  sampler.run(0.04);
  EXPECT_NEAR(sampler.run(0.04).note(0.03, 0.08), 69, 0.01);
  EXPECT_NEAR(sampler.play(60, 1, 0.12).run(0.12).note(0.13, 0.2), 81, 0.01);
  EXPECT_TRUE(watched.expired());
}

TEST(SamplePlay, AChokeMaySpareOtherSamples) {
  const std::array samples{loadedSample({.frames = 24000}, sineOf(440)),
                           loadedSample({.frames = 24000}, sineOf(880))};
  Sampler sampler(nullptr);
  for (const int n : {0, 1, 2}) {
    auto extras = std::make_unique<NoteExtras>();
    extras->sample = samples[n % 2];
    extras->chokesOnlyItsSample = true;
    sampler.engine.play(sampler.at(0.01 * n),
                        {.note = n == 2 ? 64.F : 60.F, .velocity = 127, .chokeGroup = 1}, {},
                        nullptr, std::move(extras));
  }
  const Take& take = sampler.run(0.2);
  EXPECT_LT(take.amplitude(69, 0.026, 0.2), 1e-3);
  EXPECT_NEAR(take.amplitude(81, 0.026, 0.2), 1, 0.01);
  EXPECT_NEAR(take.amplitude(73, 0.026, 0.2), 1, 0.01);
}

TEST(SamplePlay, AnyChangesLeaveItFiniteAndWithinItsFile) {
  std::mt19937 random(1);
  const auto share = [&] { return static_cast<float>(random() % 9) / 8; };
  for (const std::size_t frames : {1, 2, 7, 300, 5000}) {
    Sampler sampler(loadedSample({.frames = frames, .channels = 2, .rate = 8000}, sineOf(900)));
    for (int step = 0; step < 400; ++step) {
      const Parameter& parameter =
          parameters()[param::kSample.id(0, 2 + random() % (param::kSample.rows.size() - 2))];
      sampler.set(step * 0.002, parameter.address.c_str(), parameter.fromNormal(share()));
      if (step % 4 == 0) sampler.play(127 * share(), 0.03F, step * 0.002);
    }
    EXPECT_LT(sampler.run(0.9).peak(0, 0.9), 64) << frames;
  }
}

class LateSample : public testing::Test {
 protected:
  void arrive() {
    slot->fill(recordSample({.frames = 48000}, [](double time, std::size_t) { return time; }));
  }

  std::shared_ptr<SampleSlot> slot = std::make_shared<SampleSlot>();
  Sampler sampler{slot};
};

TEST_F(LateSample, ANoteStartsLateAndKeepsItsLengthAndItsKeys) {
  sampler.engine.play({}, {60, 127}, std::array{Override{param::sample<"begin">(), 0.5F}});
  sampler.engine.send(sampler.at(0.05), NoteOff{60});
  sampler.run(0.2);
  arrive();
  const Take& take = sampler.run(0.2);
  EXPECT_EQ(take.peak(0, 0.2), 0);
  EXPECT_NEAR(take.at(0.24), 0.54, 1e-3);
  EXPECT_EQ(take.peak(0.253, 0.4), 0);
}

TEST_F(LateSample, ItHoldsUpNoOtherNote) {
  auto extras = std::make_unique<NoteExtras>();
  extras->sample = clockSample();
  sampler.play().engine.play({}, {60, 127}, {}, nullptr, std::move(extras));
  EXPECT_NEAR(sampler.run(0.1).at(0.05), 0.05, 1e-4);
}

TEST_F(LateSample, AfterAQuarterOfASecondOrAPanicItIsDropped) {
  sampler.play().run(0.26);
  sampler.play(60, kUntilReleased, 0.26).engine.send(sampler.at(0.27), Panic{});
  sampler.run(0.02);
  arrive();
  EXPECT_EQ(sampler.run(0.1).peak(0, 0.38), 0);
  EXPECT_EQ(sampler.voices(), 0);
}

TEST_F(LateSample, AFileThatFailsLeavesNoVoice) {
  sampler.play().run(0.02);
  slot->fill(nullptr);
  EXPECT_EQ(sampler.run(0.02).peak(0, 0.04), 0);
  EXPECT_EQ(sampler.voices(), 0);
}

}  // namespace
}  // namespace descant::test
