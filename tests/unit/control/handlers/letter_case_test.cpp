// Every name that a user types is taken in another letter case.
#include "control/files/waves/wave_file.h"
#include "dsp/waves/builtin_waves.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

class LetterCase : public ControlTest {
 protected:
  void writeWave(const std::string& fileName) const {
    const auto bytes = encodeWaveCycle(builtinCycle("sine", waveCycleSize(fileName)), fileName);
    write("state/waves/" + fileName, std::string(bytes.begin(), bytes.end()));
  }

  // Which harmonic a note has after the score.
  double harmonicAfter(const std::string& score) const {
    return std::round(pitchOf(render(score + "0 /note/play 69 100 0.5")) / 440);
  }
};

TEST_F(LetterCase, ADefinedWaveIsChosenDrawnRedefinedSavedAndRemoved) {
  post({"/wave/partials Süß none 2 1 0", "/op/d/wave SÜß", "/lfo/1/wave süß",
        "/op/a/sequence/steps sÜß 10 SAW 20", "/preset/save mine"});
  ASSERT_EQ(client->take(), "");
  EXPECT_EQ(say("/op/d/wave"), "/op/d/wave Süß");
  EXPECT_EQ(say("/op/a/sequence/steps"), "/op/a/sequence/steps Süß 10 saw 20");
  EXPECT_HAS(say("/wave/shape süß"), "/wave/shape süß ");
  EXPECT_HAS(say("/wave/remove süß"), "part 1 still plays");
  say("/preset/load init");
  EXPECT_EQ(say("/wave/remove süß"), "");
  EXPECT_EQ(harmonicAfter("0 /preset/load MINE\n0 /op/d/wave sine\n0 /op/d/wave süß\n"), 2);
  EXPECT_EQ(harmonicAfter("0 /wave/partials W none 2 1 0\n0 /op/d/wave w\n"
                          "0 /wave/partials W none 3 1 0\n"),
            3);
}

TEST_F(LetterCase, AnExactMatchWinsAndThenADefinedWave) {
  writeWave("ab.wav");
  const std::string defined = "0 /wave/partials AB none 2 1 0\n0 /wave/partials Ab none 3 1 0\n";
  EXPECT_EQ(harmonicAfter(defined + "0 /op/d/wave ab\n"), 1);
  EXPECT_EQ(harmonicAfter(defined + "0 /op/d/wave AB\n"), 2);
  EXPECT_EQ(harmonicAfter(defined + "0 /op/d/wave Ab\n"), 3);
  EXPECT_EQ(harmonicAfter(defined + "0 /op/d/wave aB\n"), 2);
}

TEST_F(LetterCase, FilesAreFoundAndAnswerWithTheirOwnSpelling) {
  writeWave("Écho.wav");
  write("state/tunings/Ελλάς.scl", "Fifths\n1\n3/2\n");
  post({"/op/d/wave éCHO", "/tuning/load ΕΛΛΆΣ"});
  EXPECT_EQ(say("/op/d/wave"), "/op/d/wave Écho");
  EXPECT_EQ(say("/tuning/name"), "/tuning/name Ελλάς");
}

TEST_F(LetterCase, ParametersSourcesChoicesAndKeysAreTakenAsArguments) {
  for (const char* line : {"/midi/map Filter/1/Cutoff 20", "/dock/attach GAIN LFO/1 0.5 Scale",
                           "/note/play C4 99 1 Preset INIT FREQ 300 Op/A/Ratio 2", "/pan_law SQRT",
                           "/wave/series w Square 3 Lanczos"}) {
    EXPECT_EQ(say(line), "") << line;
  }
  EXPECT_EQ(say("/midi/map"), "/midi/map filter/1/cutoff 20");
  EXPECT_EQ(chooseSimdPath("Auto"), chooseSimdPath("auto"));
}

TEST_F(LetterCase, AKitIsNotSavedOverItsOwnMember) {
  writePreset("drum", "gain = 0.5");
  writePreset("kit", "kit.36 = 'Drum'");
  say("/preset/load kit");
  EXPECT_HAS(say("/preset/save drum"), "needs another name");
}

}  // namespace
}  // namespace descant::test
