#include "unit/control/rig.h"

namespace descant::test {
namespace {

class NewEngine : public ControlTest {
 protected:
  ~NewEngine() override { controller.attach(nullptr); }

  // Of a note on a new engine.
  std::vector<float> soundAfterRestart(const std::string& note = "/midi 144 69 100") {
    controller.attach(nullptr);
    fresh_.emplace(engine.settings());
    controller.attach(&*fresh_);
    say(note);
    std::vector<float> sound(24000), right(24000);
    fresh_->render(sound.data(), right.data(), sound.size());
    controller.poll();
    return sound;
  }

  double noteAfterRestart(const std::string& note = "/midi 144 69 100") {
    return 69 + 12 * std::log2(measure::frequency(steady(soundAfterRestart(note)), kRate) / 440);
  }

  double levelAfterRestart() { return measure::peak(steady(soundAfterRestart())); }

 private:
  std::optional<EngineHandle> fresh_;
};

TEST_F(NewEngine, HasTheVolumeFromAnyPortAndFromWhileThereWasNone) {
  const double full = levelAfterRestart();
  controller.attach(&engine);
  engine.receiveMidi(0, {0xB0, 7, 64}, 64);
  play(0.01);
  const double half = std::pow(64 / 127.0, 2);
  EXPECT_NEAR(levelAfterRestart() / full, half, 1e-3);
  controller.attach(nullptr);
  say("/midi 176 11 64");
  EXPECT_NEAR(levelAfterRestart() / full, half * half, 1e-3);
  say("/midi 176 121 0");
  EXPECT_NEAR(levelAfterRestart() / full, half, 1e-3);
  say("/midi 255");
  EXPECT_NEAR(levelAfterRestart() / full, 1, 1e-3);
}

TEST_F(NewEngine, TakesNoVolumeFromAControllerThatWasMapped) {
  const double full = levelAfterRestart();
  post({"/midi/map macro/1 7", "/midi 176 7 0"});
  EXPECT_NEAR(levelAfterRestart(), full, 1e-4);
  say("/midi/unmap macro/1");
  EXPECT_NEAR(levelAfterRestart(), full, 1e-4);
}

TEST_F(NewEngine, IsNotBent) {
  post({"/midi 224 0 0", "/bend 0.5"});
  EXPECT_NEAR(noteAfterRestart(), 69, 1e-3);
}

TEST_F(NewEngine, HasTheRpnsButNoRangeThatWasReplaced) {
  const std::string bentNote = "/midi 224 127 127 144 69 100";
  say("/midi 176 101 0 100 2 6 65 100 0 6 12 38 50");
  EXPECT_NEAR(noteAfterRestart(bentNote), 69 + 1 + 12.5, 1e-3);
  say("/voice/bend_range 3");
  EXPECT_NEAR(noteAfterRestart(bentNote), 69 + 1 + 3, 1e-3);
  EXPECT_EQ(say("/voice/bend_range"), "/voice/bend_range 3");
}

TEST_F(NewEngine, SoundsAsTheOldOneAfterPartsChangedChannels) {
  post({"/midi 176 7 40 101 0 100 2 6 65 100 0 6 12", "/part/2/midi/channel 1",
        "/part/1/midi/channel 3"});
  for (const char* note : {"/part/1/note/play 69 100 0.45", "/part/2/note/play 69 100 0.45"}) {
    play(1);
    say(note);
    const double before = measure::peak(measure::between(listen(0.5), 0.1, 0.4, kRate));
    EXPECT_NEAR(measure::peak(steady(soundAfterRestart(note))), before, 1e-3);
    EXPECT_NEAR(noteAfterRestart(note), 69, 1e-3);
    EXPECT_EQ(say("/part/2/voice/bend_range"), "/part/2/voice/bend_range 2");
    controller.attach(&engine);
  }
}

TEST_F(NewEngine, KeepsALayersVolumeWhenItsSiblingUnmapsThatController) {
  const std::string note = "/part/2/note/on 69";
  const double full = measure::peak(steady(soundAfterRestart(note)));
  post({"/part/2/midi/channel 1", "/midi/map macro/1 7", "/midi 176 7 64", "/midi/unmap macro/1"});
  EXPECT_NEAR(measure::peak(steady(soundAfterRestart(note))) / full, std::pow(64 / 127.0, 2), 1e-3);
}

TEST_F(NewEngine, HasTheMpeZone) {
  say("/op/d/semitones 12");
  say("/midi 176 101 0 100 6 6 15 177 101 0 100 0 6 5");
  EXPECT_NEAR(noteAfterRestart("/midi 225 127 127 145 69 100"), 69 + 12 + 5, 1e-3);
  say("/midi 176 6 0");
  EXPECT_NEAR(noteAfterRestart("/midi 145 69 100"), 69, 1e-3);
  EXPECT_EQ(say("/part/2/voice/bend_range"), "/part/2/voice/bend_range 2");
}

TEST_F(NewEngine, HoldsNoPedal) {
  post({"/midi 176 64 127", "/sustain 1"});
  const std::vector<float> sound = soundAfterRestart("/note/play 69 100 0.01");
  EXPECT_LT(measure::peak(measure::between(sound, 0.4, 0.5, kRate)), 1e-4);
}

}  // namespace
}  // namespace descant::test
