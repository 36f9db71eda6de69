#include "control/files/state/state_file.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class Undo : public ControlTest {
 protected:
  std::string value(const std::string& address) { return say(address).substr(address.size() + 1); }
};

TEST_F(Undo, EditsAndLoadsAreTakenBackInTurnAndDoneAgain) {
  writePreset("other", "algorithm = 3\n");
  const auto sound = [&] {
    const PartModel& part = controller.model().parts[0];
    return part.presetName + value("/preset/edited") + writePresetFile(part.sound);
  };
  Lines states{sound()};
  for (const char* edit : {"/op/d/ratio 2", "/op/d/wave saw", "/dock/attach voice/pitch lfo/1 0.5",
                           "/preset/load other", "/generator dx7", "/arp/mode up"}) {
    EXPECT_EQ(say(edit), "");
    states.push_back(sound());
  }
  for (std::size_t n = states.size() - 1; n-- > 0;) {
    say("/undo");
    EXPECT_EQ(sound(), states[n]) << n;
  }
  EXPECT_EQ(say("/undo"), "");
  EXPECT_EQ(value("/preset/history"), "0 6");
  for (std::size_t n = 1; n < states.size(); ++n) {
    say("/redo");
    EXPECT_EQ(sound(), states[n]) << n;
  }
  post({"/undo", "/macro/1 1"});
  EXPECT_EQ(value("/preset/history"), "6 0");
  EXPECT_EQ(value("/part/2/preset/history"), "0 0");
}

TEST_F(Undo, ADragIsOneStep) {
  for (int n = 1; n < 5; ++n) {
    post({fmt::format("/env/1/decay {}", n), fmt::format("/env/1/sustain 0.{}", n)});
    play(0.02);
  }
  EXPECT_EQ(value("/preset/history"), "1 0");
  play(1.1);
  post({"/env/1/decay 9", "/undo"});
  EXPECT_EQ(value("/env/1/decay"), "4");
}

TEST_F(Undo, ATimedOneTakesBackTheEditBeforeIt) {
  say("/gain 0.2");
  play(1.1);
  post({"/gain 0.5", "/undo"}, 60000);
  playUntil(61000);
  EXPECT_EQ(value("/gain"), "0.2");
}

TEST_F(Undo, AWaveKeepsItsLatestDefinition) {
  for (const char* line : {"/wave/series w saw 3", "/op/a/wave w", "/dock/attach pan lfo/1 0.5",
                           "/wave/series w square 9", "/undo"}) {
    EXPECT_EQ(say(line), "");
  }
  EXPECT_HAS(writePresetFile(controller.model().parts[0].sound), "square");
}

TEST_F(Undo, AHeldNoteFollows) {
  post({"/note/on 69", "/op/d/ratio 2", "/undo"});
  play(0.1);
  EXPECT_NEAR(measure::frequency(listen(0.1), kRate), 440, 0.1);
}

TEST_F(Undo, EditedMeansUnlikeWhatWasLoadedOrSaved) {
  EXPECT_EQ(value("/preset/edited"), "0");
  post({"/mixer/level 0.5", "/midi 176 101 0 100 0 6 12"});
  play(0.01);
  EXPECT_EQ(value("/preset/edited"), "0");
  say("/macro/1 1");
  EXPECT_EQ(value("/preset/edited"), "1");
  say("/preset/save mine");
  EXPECT_EQ(value("/preset/edited"), "0");
  say("/undo");
  EXPECT_EQ(value("/preset/edited") + value("/preset/name") + value("/voice/bend_range"),
            "1mine12");

  Document document(writeStateFile(controller.model()), "state", kStateFormat);
  const SavedState state = readStateFile(document, controller.presetLookup());
  EXPECT_TRUE(state.model->parts[0].isEdited());
  EXPECT_FALSE(state.model->parts[1].isEdited());
}

TEST_F(Undo, TheOldestStepsAreForgotten) {
  for (int n = 1; n <= 150; ++n) say(fmt::format("/macro/{} {}", n % 3 + 1, n / 200.0));
  EXPECT_EQ(value("/preset/history"), "100 0");
}

TEST_F(Undo, ARemovedOrReplacedPresetGoesToTheBin) {
  write("factory/presets/given.toml", "format = 1\n");
  post({"/preset/save mine", "/macro/1 1", "/preset/save mine", "/preset/favourite mine 1"});
  EXPECT_EQ(value("/preset/favourites"), "mine");
  EXPECT_HAS(say("/preset/remove given"), "is a factory preset");
  EXPECT_HAS(say("/preset/remove mien"), "did you mean 'mine'");
  EXPECT_EQ(say("/preset/remove mine"), "");
  EXPECT_EQ(value("/preset/list"), "given init");
  EXPECT_EQ(read("state/bin/1/presets/mine.toml").find("macro"), std::string::npos);
  EXPECT_HAS(read("state/bin/2/presets/mine.toml"), "macro");
}

TEST_F(Undo, ThePanelsQuestionsAreAnswered) {
  post({"/dock/attach voice/pitch macro/1 0.125", "/macro/1 1", "/note/on 60"});
  play(0.1);
  say("/dock/values");
  play(0.01);
  EXPECT_EQ(client->take(), "/dock/values voice/pitch 6");

  writePreset("kit", "[kit]\n36 = { preset = 'init' }\n");
  EXPECT_EQ(say("/kit/list"), "/kit/list");
  EXPECT_EQ(say("/preset/load kit"), "");
  EXPECT_EQ(value("/kit/list"), "36 init");

  EXPECT_EQ(say("/wave/frames saw"), "/wave/frames saw 1");
  EXPECT_NE(say("/wave/frames vowels"), "/wave/frames vowels 1");
  EXPECT_EQ(say("/wave/shape vowels 0"), say("/wave/shape vowels"));
  EXPECT_NE(say("/wave/shape vowels 0.3"), say("/wave/shape vowels 1"));
}

}  // namespace
}  // namespace descant::test
