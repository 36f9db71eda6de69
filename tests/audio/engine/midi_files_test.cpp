// Jazz-Soft's test files (github.com/jazz-soft/test-midi-files), whose text events say what must be
// heard. They are not part of this project.
#include "audio/bare_voice.h"
#include "protocol/text.h"

namespace descant::test {
namespace {

const std::filesystem::path kMidiFiles = DESCANT_SOURCE_DIR "/../shared/data/midi";
const std::vector<int> kCMajor = {60, 62, 64, 65, 67, 69, 71, 72};

class MidiFiles : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(kMidiFiles)) GTEST_SKIP() << "the public test files are not here";
  }

  static Take hear(const std::string& name) {
    return {render(readFile(kMidiFiles / ("test-" + name + ".mid"), 1 << 20),
                   {.ignoresPrograms = true})};
  }

  static void expectScale(const Take& take, double start, int transposition) {
    for (const int note : kCMajor) {
      EXPECT_NEAR(take.amplitude(note + transposition, start + 0.06, start + 0.5), kFull, 0.01)
          << note << " at " << start;
      start += 0.5;
    }
  }

  static constexpr double kFull = 0.25 * std::numbers::sqrt2 / 2;
};

TEST_F(MidiFiles, ScalesPlayInOrder) {
  for (const char* name : {"c-major-scale", "non-midi-track", "running-status-metaevent"}) {
    expectScale(hear(name), 0, 0);
  }
}

TEST_F(MidiFiles, TracksPlayTogetherInType1AndInTurnInType2) {
  const Take together = hear("2-tracks-type-1"), inTurn = hear("2-tracks-type-2");
  expectScale(together, 0.5, 0);
  expectScale(together, 0.5, 1);
  expectScale(inTurn, 0.5, 0);
  expectScale(inTurn, 5, 1);
  EXPECT_LT(inTurn.amplitude(61, 0.5, 1), 1e-3);
}

TEST_F(MidiFiles, TheDamperHoldsTheSecondSequence) {
  const Take take = hear("control-40-damper");
  EXPECT_LT(take.peak(2.5, 4.4), 1e-4);
  for (const int note : {60, 64, 67, 72}) EXPECT_NEAR(take.amplitude(note, 7, 7.5), kFull, 0.01);
  EXPECT_LT(take.peak(7.7, 8), 1e-3);
}

TEST_F(MidiFiles, VelocitiesRise) {
  const Take take = hear("note-on-velocity");
  double start = 0;
  for (const double velocity : {1, 16, 32, 48, 64, 80, 96, 112, 127}) {
    const double expected = kFull * std::pow(velocity / 127, 2);
    EXPECT_NEAR(take.amplitude(60, start + 0.1, start + 0.5), expected, 0.01 * expected);
    start += 0.5;
  }
}

// The file calls its second range half a semitone, but sends what MIDI defines as 64 cents.
TEST_F(MidiFiles, BendRangesApply) {
  const Take take = hear("rpn-00-00-pitch-bend-range");
  double start = 0;
  for (const double range : {2.0, 0.64, 12.0, 24.0, 36.0}) {
    EXPECT_NEAR(take.note(start + 1.51, start + 1.75), 60 - range, 0.01);
    EXPECT_NEAR(take.note(start + 3.76, start + 4), 60 + range, 0.01);
    start += 6;
  }
}

TEST_F(MidiFiles, KaraokePlaysItsTuneAtItsTempo) {
  const Take take = hear("karaoke-kar");
  EXPECT_NEAR(take.note(0.1, 0.5), 64, 0.01);
  EXPECT_NEAR(take.note(0.56, 0.66), 62, 0.01);
  EXPECT_NEAR(take.note(0.75, 1), 60, 0.01);
}

TEST_F(MidiFiles, ATrackLastsToItsEnd) {
  const Take take = hear("track-length");
  EXPECT_NEAR(take.note(0, 0.5), 60, 0.01);
  EXPECT_NEAR(static_cast<double>(take.left.size()) / kRate, 1.5, 0.05);
}

TEST_F(MidiFiles, AnEmptyOneIsSilentAndAFalseOneIsRefused) {
  EXPECT_EQ(measure::peak(hear("empty").left), 0);
  EXPECT_THROW(hear("not-a-midi-file"), BadInput);
}

}  // namespace
}  // namespace descant::test
