// What scores cannot show: sources, JACK's MIDI, dropouts, full queues and who frees what.
#include "engine/engine_handle.h"

#include "audio/bare_voice.h"

namespace descant::test {
namespace {

// Each voice gives 1 on the left, as a plain gate.
Sound steadySound() {
  Sound sound;
  sound.values[param::op<"ratio">(3)] = 0;
  sound.values[param::op<"phase">(3)] = 0.25F;
  sound.values[param::voice<"pan">()] = -1;
  sound.values[param::part<"gain">()] = 1;
  sound.values[param::segment<"time">(0, 0)] = sound.values[param::env<"release">(0)] = 0;
  return sound;
}

class EngineHandleTest : public testing::Test {
 protected:
  EngineHandleTest() {
    engine.load({}, std::make_shared<Patch>(steadySound()));
    engine.set({}, param::server<"master/dc_block">(), 0);
    engine.set({}, param::server<"master/limiter">(), 0);
  }

  std::vector<float> run(std::size_t frames) {
    std::vector<float> left(frames), right(frames);
    engine.flush();
    engine.render(left.data(), right.data(), frames);
    return left;
  }

  long level() { return std::lround(run(1024).back()); }

  static long onset(const std::vector<float>& samples) {
    return std::ranges::find_if(samples, [](float x) { return x != 0; }) - samples.begin();
  }

  static constexpr MidiMessage kNoteOn{0x90, 60, 127};
  EngineHandle engine{{.voices = 32, .simd = availableSimdPaths().front()}};
};

TEST_F(EngineHandleTest, ASourceThatLeavesReleasesExactlyWhatItHeld) {
  for (const SenderId sender : {5, 6}) {
    engine.send({.sender = sender}, Midi{kNoteOn});
    engine.send({.sender = sender}, Midi{{0xB0, 64, 127}});
  }
  engine.play({.sender = 5}, {61, 127, 10});
  EXPECT_EQ(level(), 3);
  engine.send({.sender = 5}, ReleaseSender());
  EXPECT_EQ(level(), 3) << "the other's pedal is still down";
  engine.send({.sender = 6}, Midi{{0xB0, 64, 0}});
  EXPECT_EQ(level(), 2);
  engine.send({.sender = 6}, Midi{{0xB0, 64, 127}});
  engine.send({.sender = 6}, ReleaseSender());
  EXPECT_EQ(level(), 1) << "the timed note";
}

TEST_F(EngineHandleTest, JackMidiPlaysOnItsFrame) {
  engine.receiveMidi(77, kNoteOn, 128);
  EXPECT_EQ(onset(run(128)), 77);
}

TEST_F(EngineHandleTest, JackMidiKeepsItsSpacingAtAnOddPeriod) {
  run(100);
  engine.receiveMidi(3, kNoteOn, 100);
  EXPECT_EQ(onset(run(100)), 3 + 32);
}

TEST_F(EngineHandleTest, ANoteAfterAJackProgramChangeWaitsForTheNewSound) {
  engine.receiveMidi(0, {0xC0, 5}, 1024);
  engine.receiveMidi(0, kNoteOn, 1024);
  EXPECT_EQ(level(), 0);
  EXPECT_EQ(std::get<MidiReport>(engine.nextReport().value_or(Report())).message.data1, 5);
  Sound louder = steadySound();
  louder.values[param::part<"gain">()] = 2;
  engine.load({}, std::make_shared<Patch>(louder));
  engine.send({}, ResumeChannels{1});
  EXPECT_EQ(level(), 2);
}

TEST_F(EngineHandleTest, AnUnansweredProgramChangeDoesNotBlockTheChannel) {
  engine.receiveMidi(0, {0xC0, 5}, 1024);
  engine.receiveMidi(0, kNoteOn, 1024);
  EXPECT_NEAR(static_cast<double>(onset(run(16000))), 12000, 32);
}

TEST_F(EngineHandleTest, AFloodOfJackMidiHangsNoNote) {
  for (int n = 0; n < 20000; ++n) engine.receiveMidi(0, kNoteOn, 1024);
  engine.receiveMidi(0, {0x80, 60}, 1024);
  EXPECT_EQ(level(), 0);
  EXPECT_GT(engine.status().dropped, 0U);
}

TEST_F(EngineHandleTest, AFullQueueLosesNothing) {
  for (int n = 0; n < 20000; ++n) engine.play({}, {60, 127});
  engine.send({}, NoteOff{60});
  engine.play({}, {61, 127});
  const std::uint64_t mark = engine.mark();
  engine.flush();
  EXPECT_GT(engine.backlog(), 0U);
  for (int n = 0; n < 10 && !engine.hasPassed(mark); ++n) run(64);
  EXPECT_TRUE(engine.hasPassed(mark));
  EXPECT_EQ(level(), 1);
}

TEST_F(EngineHandleTest, PanicCancelsNotesThatWereSentAhead) {
  engine.play({500}, {60, 127});
  engine.send({}, Panic());
  engine.play({600}, {61, 127});
  EXPECT_EQ(onset(run(1024)), 600);
}

TEST_F(EngineHandleTest, WhatIsScheduledStaysOnTimeAcrossADropout) {
  engine.play({1500}, {60, 127});
  run(128);
  engine.skip(1000);
  EXPECT_EQ(onset(run(1024)), 1500 - 1128);
  EXPECT_EQ(engine.status().late, 0U);
  engine.play({1500}, {60, 127});
  EXPECT_EQ(level(), 2);
  EXPECT_EQ(engine.status().late, 1U);
}

TEST_F(EngineHandleTest, TimedNotesEndOnTimeAcrossADropout) {
  engine.play({}, {60, 127, 0.05F});     // sounds across it, until frame 2400
  engine.play({600}, {62, 127, 0.05F});  // should have begun within it
  engine.play({}, {64, 127, 0.02F});     // should have ended within it
  run(128);
  engine.skip(1024);
  const std::vector<float> after = run(2048);
  const auto levelAt = [&](Frame frame) { return std::lround(after[frame - 1152]); };
  EXPECT_EQ(levelAt(1200), 2);
  EXPECT_EQ(levelAt(2399), 2);
  EXPECT_EQ(levelAt(2440), 1);
  EXPECT_EQ(levelAt(2999), 1);
  EXPECT_EQ(levelAt(3040), 0);
}

TEST_F(EngineHandleTest, GlidesAndTheBeatKeepTimeAcrossADropout) {
  Sound sound = steadySound();
  sound.values[param::op<"level">(3)] = 0.5F;
  sound.values[param::lfo<"retrigger">(0)] = 0;
  sound.values[param::lfo<"sync">(0)] = 1;
  sound.docks = {{param::op<"level">(3), false, {{source::kFirstLfo, 0.25F}}}};
  engine.load({}, std::make_shared<Patch>(sound));
  engine.play({}, {60, 127});
  engine.set({}, param::voice<"level">(), 0, 1);
  engine.set({}, param::server<"master/gain">(), 0, 1);
  run(128);
  engine.skip(4096);
  const double beats = (128 + 4096 + 2047) / 24000.0, glided = 1 - beats / 2;
  EXPECT_NEAR(run(2048).back(), (0.5 + 0.25 * std::sin(measure::kTwoPi * beats)) * glided * glided,
              1e-3);
}

TEST_F(EngineHandleTest, SheddingTakesTheQuietest) {
  for (const float velocity : {127, 5, 127, 5}) engine.play({}, {60, velocity});
  run(1024);
  engine.shed(2);
  EXPECT_NEAR(run(1024).back(), 2, 1e-4);
  EXPECT_EQ(engine.status().shed, 2U);
}

TEST_F(EngineHandleTest, APatchLivesAsLongAsItsNotesAndNoLonger) {
  auto drum = std::make_shared<const Patch>(steadySound());
  const std::weak_ptr watched = drum;
  {
    Sound kit;
    kit.kit.resize(kKeys);
    kit.kit[36].patch = std::move(drum);
    engine.play({}, {36, 127}, {}, std::make_shared<Patch>(std::move(kit)));
  }
  EXPECT_GT(level(), 0);
  engine.collect();
  EXPECT_FALSE(watched.expired());
  engine.send({}, NotesOff());
  EXPECT_EQ(level(), 0);
  engine.collect();
  EXPECT_TRUE(watched.expired());
}

TEST_F(EngineHandleTest, MoreGuestPatchesThanBanksStillPlayTheNewest) {
  for (int n = 0; n < 100; ++n) engine.play({}, {60, 0.01F}, {}, std::make_shared<Patch>(Sound()));
  engine.play({}, {60, 127}, {}, std::make_shared<Patch>(steadySound()));
  EXPECT_EQ(level(), 4);
}

TEST(EngineHandle, AGuestTooManyFadesOutTheOneThatWillBeMissedLeast) {
  EngineHandle engine({.voices = 100});
  engine.load({}, std::make_shared<Patch>(steadySound()));
  engine.set({}, param::server<"master/dc_block">(), 0);
  engine.set({}, param::server<"master/limiter">(), 0);
  std::vector<std::shared_ptr<const Patch>> guests(65);
  for (auto& guest : guests) guest = std::make_shared<Patch>(steadySound());
  for (int n = 0; n < 64; ++n)
    engine.play({}, {.velocity = 127, .gain = n == 30 ? 0.25F : 1}, {}, guests[n]);
  engine.play({1000}, {.velocity = 127, .gain = 0}, {}, guests[0]);
  engine.play({2000}, {.velocity = 127, .gain = 0}, {}, guests[64]);
  engine.flush();
  std::vector<float> left(3000), right(3000);
  engine.render(left.data(), right.data(), left.size());
  EXPECT_NEAR(left[1999] / left[500], 1, 1e-5) << "a guest that has a bank needs no other";
  EXPECT_NEAR(left[2999] / left[500], 63 / 63.25, 1e-5);
  EXPECT_LT(largestStep(measure::Signal(left).subspan(500)), left[500] / 63.25 * 0.25 / 100);
}

TEST(EngineHandle, AGuestThatComesBackWhileFadingDoesNotRaiseTheLimit) {
  EngineHandle engine({.voices = 100});
  std::vector<std::shared_ptr<const Patch>> guests(66);
  for (auto& guest : guests) guest = std::make_shared<Patch>(steadySound());
  for (int n = 0; n < 64; ++n) engine.play({}, {.gain = n == 30 ? 0.25F : 1}, {}, guests[n]);
  engine.play({1000}, {}, {}, guests[64]);
  engine.play({1010}, {}, {}, guests[30]);
  engine.play({3000}, {}, {}, guests[65]);
  engine.flush();
  std::vector<float> left(5000), right(5000);
  engine.render(left.data(), right.data(), left.size());
  EXPECT_EQ(engine.status().voices, 64U);
}

TEST_F(EngineHandleTest, AnEndlessEchoEndsOnceItsSoundIsReplaced) {
  engine.set({}, param::fx<"type">(0), static_cast<float>(EffectType::Echo));
  engine.set({}, param::fx<"feedback">(0), 1);
  engine.set({}, param::fx<"time">(0), 0.02F);
  engine.play({}, {60, 127, 0.01F});
  run(192000);
  EXPECT_FALSE(engine.isSilent());
  engine.load({}, std::make_shared<Patch>(Sound()));
  run(192000);
  EXPECT_TRUE(engine.isSilent());
}

TEST(EngineHandle, ANoteOfThePartsOwnSoundCutsNoGuest) {
  EngineHandle engine({.voices = 100});
  for (int n = 0; n < 64; ++n) engine.play({}, {}, {}, std::make_shared<Patch>(Sound()));
  engine.play({}, {});
  engine.flush();
  std::array<float, 32> left{}, right{};
  engine.render(left.data(), right.data(), left.size());
  EXPECT_EQ(engine.status().voices, 65U);
}

TEST_F(EngineHandleTest, APartSleepsOnceItsTailHasDied) {
  engine.set({}, param::fx<"type">(0), static_cast<float>(EffectType::Reverb));
  engine.play({}, {60, 127, 0.01F});
  run(4800);
  EXPECT_FALSE(engine.isSilent());
  run(96000);
  EXPECT_TRUE(engine.isSilent());
}

}  // namespace
}  // namespace descant::test
