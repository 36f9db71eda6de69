#include "control/files/presets/preset_file.h"
#include "support/sample_files.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class Samples : public ControlTest {
 protected:
  Samples() {
    write("state/samples/tones/0.wav", sineWav(300));
    write("state/samples/tones/1.wav", sineWav(500, 1, 44100));
    write("state/samples/one.wav", sineWav(700));
  }

  void writeFormat2(const std::string& name, const std::string& body) {
    write("state/presets/" + name + ".toml", "format = 2\n" + body);
  }

  // Of the next note; 0 if it is silent.
  double hertzOf(const std::string& note = "/note/play 60 127 0.3") {
    post({note});
    play(0.05);
    const measure::Signal sound = listen(0.2);
    const double hertz = measure::peak(sound) < 1e-3 ? 0 : measure::frequency(sound, kRate);
    post({"/panic"});
    play(0.1);
    return std::round(hertz);
  }

  void refresh() {
    controller.refreshFiles();
    worker.work();
    controller.poll();
  }
};

TEST_F(Samples, APartPlaysTheFileThatItsParametersChoose) {
  EXPECT_EQ(say("/sample/list"), "/sample/list one 1 tones 2");
  EXPECT_EQ(say("/sample/name"), "/sample/name \"\"");
  post({"/sample/name TONES", "/generator sample"});
  EXPECT_EQ(say("/sample/name"), "/sample/name tones");
  EXPECT_EQ(hertzOf(), 300);
  post({"/sample/index -1"});
  EXPECT_EQ(hertzOf(), 500);
  post({"/sample/name one"});
  EXPECT_EQ(hertzOf(), 700);
  EXPECT_HAS(say("/sample/name tonez"), "unknown sample set 'tonez'; did you mean 'tones'?");
  EXPECT_EQ(hertzOf(), 700);
  post({"/generator operators"});
  EXPECT_EQ(hertzOf(), 262);
}

TEST_F(Samples, ControllersChooseTheGeneratorAndTheFile) {
  post({"/sample/name tones", "/midi/map generator 20", "/midi/map sample/index 21"});
  post({"/midi 176 20 64", "/midi 176 21 1"});
  EXPECT_EQ(hertzOf("/midi 144 60 127"), 500);
}

TEST_F(Samples, ATimedGeneratorTakesTheChangesThatArriveLaterForEarlierFrames) {
  post({"/sample/name tones"});
  writePreset("high", "sample.name = 'one'\nsample.speed = 2");
  post({"/generator sample"}, 900);
  post({"/preset/load high"}, 500);
  playUntil(2000);
  EXPECT_EQ(hertzOf(), 1400);
  post({"/generator operators"}, static_cast<Frame>(left.size()) + 900);
  post({"/voice/pitch 12"}, static_cast<Frame>(left.size()) + 500);
  play(0.1);
  EXPECT_EQ(hertzOf(), 523);
}

TEST_F(Samples, ANoteCanNameItsFileWhateverItsPartPlays) {
  EXPECT_EQ(hertzOf("/note/play 72 127 1 sample/name tones sample/index 1"), 1000);
  EXPECT_EQ(hertzOf(), 262);
  EXPECT_HAS(say("/note/on 60 127 sample/index 1"), "sample/index needs a set");
  EXPECT_HAS(say("/note/on 60 127 sample/name none"), "unknown sample set 'none'");
  post({"/generator sample", "/sample/name tones"});
  EXPECT_EQ(hertzOf("/note/on 60 127 sample/index 3"), 500);
  EXPECT_EQ(hertzOf("/note/on 60 127 sample/name one"), 700);
}

TEST_F(Samples, ALoadHoldsUpNoOtherMessageAndALostNoteIsReported) {
  post({"/sample/name tones"});
  worker.isPaused = true;
  post({"/note/play 60 127 1 sample/name tones"});
  EXPECT_EQ(say("/gain"), "/gain 0.25");
  play(0.3);
  worker.isPaused = false;
  post({});
  EXPECT_HAS(log, "0.wav: it took over 0.25 s to load, so 1 of its notes went unheard");
}

TEST_F(Samples, KitsPlaySamplesAndPresetsOfSamples) {
  writeFormat2("hit", "generator = 'sample'\nsample.name = 'one'");
  writeFormat2("kit",
               "[kit]\n36 = { sample = 'tones', index = 1 }\n38 = 'hit'\n"
               "40 = { sample = 'tones', pitch = 12 }");
  EXPECT_EQ(say("/preset/load kit"), "");
  EXPECT_EQ(hertzOf("/note/play 36 127 0.001"), 500);
  EXPECT_EQ(hertzOf("/note/on 38 127"), 700);
  EXPECT_EQ(hertzOf("/note/on 40 127"), 600);
  write("state/samples/one.wav", sineWav(800, 0.9));
  refresh();
  EXPECT_EQ(hertzOf("/note/on 38 127"), 800);
}

TEST_F(Samples, TheSampleOfFormat2StillReadsTheSame) {
  const std::string sample = readFile(kSamples / "preset_format_2.toml", kMaxPresetBytes);
  write("state/presets/two.toml", sample);
  EXPECT_EQ(say("/preset/load two"), "");
  EXPECT_EQ(writePresetFile(controller.model().parts[0].sound), sample);
}

TEST_F(Samples, OnlyWhatIsNewMakesAPresetFormat2) {
  for (const char* line : {"/generator sample", "/sample/name one", "/sample/root 3",
                           "/dock/attach sample/end velocity 1"}) {
    post({"/preset/load init", line, "/preset/save mine"});
    EXPECT_HAS(read("state/presets/mine.toml"), "format = 2\n");
  }
  post({"/preset/load init", "/generator operators", "/sample/name \"\"", "/preset/save mine"});
  EXPECT_EQ(read("state/presets/mine.toml"), "format = 1\n");
}

TEST_F(Samples, AMissingSetIsKeptAndPlaysOnceItIsThere) {
  writeFormat2("mine", "generator = 'sample'\nsample.name = 'later'\nsample.index = 5");
  EXPECT_HAS(say("/preset/load mine"),
             "mine.toml:3: silent until its files are there: unknown sample set 'later'");
  EXPECT_HAS(say("/part/2/note/play 60 99 1 preset mine"), "the preset 'mine' lacks samples");
  post({"/preset/save mine", "/setup/save show", "/preset/load init"});
  EXPECT_HAS(read("state/presets/mine.toml"), "name = \"later\"\nindex = 5");
  EXPECT_HAS(say("/setup/load show"), "unknown sample set 'later'");
  EXPECT_EQ(hertzOf(), 0);
  write("state/samples/later.wav", sineWav(900));
  refresh();
  EXPECT_EQ(hertzOf(), 900);
  EXPECT_EQ(controller.model().sampleCounts.size(), 3U);
}

TEST_F(Samples, AGeneratorAndANameThatDisagreeAreReported) {
  post({"/sample/name one", "/part/2/generator sample", "/part/3/sample/name one"});
  refresh();
  post({"/part/3/generator sample"});
  refresh();
  refresh();
  EXPECT_HAS(log, "part 1 has a sample/name, but will not play it");
  EXPECT_HAS(log, "part 2 has the sample generator but no sample/name");
  EXPECT_EQ(log.find("part 3"), std::string::npos);
  EXPECT_HAS(say("/warning/list"), "part 2 has");
  writeFormat2("slip", "sample.name = 'one'");
  EXPECT_HAS(say("/preset/load slip"), "not played without generator");
}

TEST_F(Samples, WarmingUpLoadsNoAudio) {
  writeFormat2("hit", "generator = 'sample'\nsample.name = 'one'");
  writeFormat2("kit", "kit.36 = 'hit'");
  controller.warmUp();
  worker.work();
  EXPECT_EQ(controller.sampleBytes(), 0U);
  EXPECT_EQ(controller.model().sampleCounts.size(), 2U);
  EXPECT_EQ(hertzOf("/note/on 36 127 preset kit"), 700);
}

TEST_F(Samples, ARenderWaitsForItsFiles) {
  const Rendering out =
      Scratch::render("0 /generator sample\n0 /sample/name tones\n0.1 /note/play 60 127 0.5");
  EXPECT_NEAR(onsetOf(out.left), 4800, 64);
  EXPECT_NEAR(pitchOf(out), 300, 0.5);
}

}  // namespace
}  // namespace descant::test
