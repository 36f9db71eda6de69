#include <sys/resource.h>

#include "control/dispatch/capacity.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

using Schedule = ControlTest;

struct Witness : ModelListener {
  void parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) override {
    seen += fullAddress(part, parameter) + (by ? " by a client;" : ";");
  }
  void dockChanged(std::size_t, const OscMessage& change, const Client*) override {
    seen += describe(change) + ";";
  }
  std::string seen;
};

TEST_F(Schedule, ABundleSoundsOnItsFrame) {
  post({"/env/1/attack 0", "/op/d/phase 0.25", "/note/on 69"}, 9001);
  EXPECT_EQ(controller.nextDue(), 9001 - kLookahead);
  playUntil(10000);
  EXPECT_EQ(onsetOf(left), 9001);
  EXPECT_EQ(engine.status().late, 0);
  EXPECT_EQ(controller.nextDue(), kNever);
}

TEST_F(Schedule, NobodySeesAChangeBeforeItsFrame) {
  Witness witness;
  controller.addListener(&witness);
  post({"/gain 1", "/dock/attach /pan CC/1 2"}, 6400);
  EXPECT_EQ(say("/gain"), "/gain 0.25");
  playUntil(6400 - 128);
  EXPECT_EQ(say("/pan"), "/pan 0");
  EXPECT_EQ(say("/gain"), "");
  EXPECT_EQ(say("/pan"), "") << "replies keep their order";
  EXPECT_EQ(witness.seen, "");
  playUntil(6400 + 64);
  EXPECT_EQ(client->take(), "/gain 1\n/pan 0");
  EXPECT_EQ(witness.seen, "/part/1/gain by a client;/part/1/dock/attach pan wheel 1 add;");
}

TEST_F(Schedule, AnUntimedChangeActsAtOnceAndOutlastsOneThatIsUnderWay) {
  say("/op/d/ratio 2", 900);
  post({"/op/d/ratio 3", "/note/on 69"});
  play(0.5);
  EXPECT_EQ(say("/op/d/ratio"), "/op/d/ratio 3");
  EXPECT_NEAR(measure::frequency(steady(left), kRate), 1320, 0.01);
  EXPECT_LT(onsetOf(left), 4);
  EXPECT_NEAR(measure::frequency(std::span(left).subspan(300, 600), kRate), 1320, 5);
}

TEST_F(Schedule, ChangesThatCollideDelayNoMidi) {
  say("/op/d/ratio 2", 900);
  say("/op/d/ratio 3");
  say("/midi 145 69 100");
  play(0.05);
  EXPECT_LT(onsetOf(left), 4);
}

TEST_F(Schedule, UntimedNotesDoNotWaitForOtherChanges) {
  say("/op/d/ratio 2", 900);
  post({"/op/d/level 0.5", "/note/on 69"});
  play(0.05);
  EXPECT_LT(onsetOf(left), 4);
}

TEST_F(Schedule, OnlyItsSenderWaitsForAFile) {
  writePreset("high", "op.d.ratio = 2");
  const auto other = std::make_shared<Inbox>();
  worker.isPaused = true;
  for (const char* line : {"/preset/load high", "/note/on 69", "/sync 7"}) say(line);
  post({"/tempo"}, kAtOnce, other);
  EXPECT_EQ(other->take(), "/tempo 120");
  EXPECT_EQ(measure::peak(listen(0.05)), 0);
  EXPECT_EQ(client->take(), "");

  worker.isPaused = false;
  worker.work();
  EXPECT_EQ(client->take(), "") << "the engine has yet to act";
  EXPECT_TRUE(controller.isWaiting());
  play(0.5);
  EXPECT_EQ(client->take(), "/synced 7");
  EXPECT_NEAR(measure::frequency(steady(left), kRate), 880, 0.01);
}

TEST_F(Schedule, SyncWaitsForASaveButNotesDoNot) {
  worker.isPaused = true;
  for (const char* line : {"/preset/save mine", "/note/on 69", "/sync a"}) say(line);
  EXPECT_GT(measure::peak(listen(0.05)), 0.05);
  EXPECT_EQ(client->take(), "");
  worker.isPaused = false;
  worker.work();
  play(0.01);
  EXPECT_EQ(client->take(), "/synced a");
  EXPECT_EQ(read("state/presets/mine.toml"), "format = 1\n");
}

TEST_F(Schedule, FilesAreReadOnArrival) {
  writePreset("soon", "algorithm = 3");
  say("/preset/load soon", 20000);
  std::filesystem::remove_all(folders.state);
  EXPECT_EQ(say("/algorithm"), "/algorithm 0");
  playUntil(20100);
  EXPECT_EQ(say("/algorithm"), "/algorithm 3");
}

TEST_F(Schedule, PanicEmptiesItEvenBehindASlowFile) {
  say("/note/on 60");
  say("/note/on 62", 20000);
  worker.isPaused = true;
  say("/preset/list");
  say("/note/on 64", 21000);
  say("/panic");
  say("/note/on 69", 22000);
  play(0.1);
  EXPECT_EQ(voices(), 0);
  worker.isPaused = false;
  worker.work();
  playUntil(24000);
  EXPECT_EQ(voices(), 1) << "only the note sent after the panic";
}

TEST_F(Schedule, ANoteThatOutwaitsAPanicKeepsItsRelease) {
  worker.isPaused = true;
  say("/preset/list");
  say("/note/on 60");
  say("/midi 144 62 100");
  post({"/note/off 60", "/midi 128 62 0", "/gain 1"}, 9600);
  post({"/panic"}, kAtOnce, std::make_shared<Inbox>());
  worker.isPaused = false;
  worker.work();
  client->take();
  play(0.5);
  EXPECT_EQ(voices(), 0);
  EXPECT_EQ(say("/gain"), "/gain 0.25");
}

TEST_F(Schedule, WhenFullItRefusesAllButReleases) {
  say("/note/on 60");
  const std::vector<OscMessage> filler(1024, {"/pan", {0}});
  for (std::size_t n = 0; n < kMaxScheduledEvents / 1024; ++n) {
    controller.receive(filler, 1000000, client);
  }
  EXPECT_EQ(client->take(), "");
  EXPECT_HAS(say("/note/on 62", 5000), "65536");
  EXPECT_EQ(controller.dropped(), 1);
  EXPECT_EQ(say("/note/off 60", 5000), "");
  EXPECT_EQ(say("/gain"), "/gain 0.25");
  play(0.3);
  EXPECT_EQ(voices(), 0);
  say("/panic");
  EXPECT_EQ(say("/note/on 62", 50000), "");
}

TEST_F(Schedule, AReleaseThatFindsNoRoomAtAllLeavesNothingHanging) {
  const Lines presses{"/note/on 60", "/key/61 1", "/sustain 1", "/midi 145 62 100 177 66 127"};
  const Lines releases{"/note/off 60", "/key/61 0", "/sustain 0", "/midi 129 62 0 177 66 0"};
  const auto waiter = std::make_shared<Inbox>();
  worker.isPaused = true;
  post({"/preset/list"}, kAtOnce, waiter);
  post(presses, kAtOnce, waiter);  // behind the worker
  post(presses, kLookahead - 1);   // in the engine
  post(presses, 9000);             // in the schedule
  post({"/note/play 70 100 0.1"}, 9000);
  const std::vector<OscMessage> filler(1, {"/note/off", {1}});
  for (std::size_t n = 0; n < 2 * kMaxScheduledEvents; ++n)
    controller.receive(filler, 9000000, client);
  post(releases, 12000);
  worker.isPaused = false;
  worker.work();
  playUntil(10000);
  EXPECT_EQ(voices(), 1) << "a note that releases itself is still played";
  play(0.3);
  EXPECT_EQ(voices(), 0);
  say("/note/on 60");
  play(0.1);
  EXPECT_EQ(voices(), 1) << "later notes are held as ever";
}

TEST_F(Schedule, AStalledEngineCongestsThenRefusesButLosesNoRelease) {
  say("/note/on 60");
  const std::vector<OscMessage> flood(1000, {"/pan", {0}});
  while (!controller.isCongested()) controller.receive(flood, kAtOnce, client);
  EXPECT_EQ(controller.dropped(), 0);
  while (controller.dropped() == 0) controller.receive(flood, kAtOnce, client);
  EXPECT_HAS(client->take(), "overloaded");
  post(Lines(1000, "/midi 128 60 0"));
  EXPECT_EQ(client->take(), "");
  play(0.3);
  EXPECT_EQ(voices(), 0);
  EXPECT_FALSE(controller.isCongested());
}

TEST_F(Schedule, AFloodOfEffectsTakesLittleMemoryAndEndsOnTheLastOne) {
  const auto peakMegabytes = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024;
  };
  writePreset("wet", "fx.2 = { type = 'delay', mix = 1, time = 0.1 }");
  const auto before = peakMegabytes();
  Lines flood;
  for (int n = 0; n < 1000; ++n) flood.insert(flood.end(), {"/fx/1/type echo", "/preset/load wet"});
  post(flood);
  EXPECT_LT(peakMegabytes() - before, 1000) << "without a bound it is 4000";
  EXPECT_TRUE(controller.isWaiting());
  play(0.1);
  EXPECT_FALSE(controller.isWaiting());
  say("/note/on 69");
  EXPECT_LT(measure::peak(listen(0.09)), 1e-4);
  EXPECT_GT(measure::peak(listen(0.05)), 0.05);
}

TEST_F(Schedule, WithoutAudioItAnswersAndKeepsChangesButNoNotes) {
  say("/op/d/ratio 5", 50000);
  say("/sync 1");
  controller.attach(nullptr);
  EXPECT_EQ(client->take(), "/synced 1");
  post({"/note/on 60", "/op/d/semitones 12", "/midi/channel 5", "/part/5/midi/channel 0"});
  EXPECT_EQ(say("/sync 2"), "/synced 2");
  EXPECT_EQ(controller.dropped(), 1);

  EngineHandle fresh({kRate, 8, SimdPath::Scalar});
  controller.attach(&fresh);
  say("/midi 148 69 100");
  std::vector<float> sound(24000), other(24000);
  fresh.render(sound.data(), other.data(), sound.size());
  EXPECT_EQ(fresh.status().voices, 1);
  EXPECT_NEAR(measure::frequency(steady(sound), kRate), 880, 0.01);
  EXPECT_EQ(controller.nextDue(), kNever);
  controller.attach(nullptr);
}

TEST_F(Schedule, ClosingASourceReleasesWhatItHeldOnceItsBundlesHavePlayed) {
  const auto leaver = std::make_shared<Inbox>();
  leaver->sender = controller.openSender();
  say("/note/on 50");
  post({"/sustain 1", "/note/on 60"}, kAtOnce, leaver);
  post({"/note/on 64", "/note/play 67 100 0.5"}, 9600, leaver);
  controller.closeSender(leaver->sender);
  play(0.5);
  EXPECT_EQ(voices(), 2);
  play(0.5);
  EXPECT_EQ(voices(), 1);
}

TEST_F(Schedule, SourcesAreFreedEvenIfAPanicComesFirst) {
  for (int n = 0; n < 600; ++n) {
    const SenderId sender = controller.openSender();
    ASSERT_GT(sender, kJackMidiSender);
    controller.receiveMidi({0x90, 60, 100}, 90000, sender);
    controller.closeSender(sender);
    say("/panic");
  }
}

}  // namespace
}  // namespace descant::test
