// MIDI files, as they sound. The public ones are Jazz-Soft's
// (github.com/jazz-soft/test-midi-files), whose text events say what must be heard. They are not
// part of this project.
#include "audio/bare_voice.h"
#include "protocol/text/text.h"
#include "support/example_files.h"
#include "support/midi_examples.h"

namespace descant::test {
namespace {

class MidiFiles : public ExampleFilesTest {
 protected:
  static std::string bytesOf(const std::string& name) {
    return isPublic() ? readFile(kPublicFolder / ("midi/test-" + name + ".mid"), 1 << 20)
                      : midiExamples().at(name);
  }

  static Take hear(const std::string& name) {
    return {render(bytesOf(name), {.ignoresPrograms = true})};
  }

  static void expectScale(const Take& take, double start, int transposition) {
    for (const int note : kCMajor) {
      EXPECT_NEAR(take.amplitude(note + transposition, start + 0.06, start + 0.5), kFull, 0.01)
          << note << " at " << start;
      start += 0.5;
    }
  }

  // A song's controller 7 starts at 100.
  static constexpr double kFull = 0.25 * std::numbers::sqrt2 / 2 * (100.0 / 127) * (100.0 / 127);
};

TEST_ON_BOTH_ORIGINS(MidiFiles);

TEST_P(MidiFiles, ScoresHoldTheExactTimes) {
  const auto read = [](const std::string& name) { return Score(bytesOf(name), name + ".mid"); };
  for (const char* name : {"c-major-scale", "non-midi-track", "running-status-metaevent"}) {
    const Score scale = read(name);
    std::string notes;
    for (std::size_t i = 0; i < scale.size(); ++i) {
      const OscMidi midi = std::get<OscMidi>(scale.message(i).arguments[0]);
      if (midi[1] == 0x90 && midi[3] > 0) notes += fmt::format("{}@{} ", midi[2], scale.seconds(i));
    }
    EXPECT_EQ(notes, "60@0 62@0.5 64@1 65@1.5 67@2 69@2.5 71@3 72@3.5 ") << name;
  }
  EXPECT_EQ(read("empty").size(), 0U);
  EXPECT_EQ(read("track-length").length(), 1.5);
  EXPECT_EQ(read("2-tracks-type-2").length(), 9);
  EXPECT_THROW(read("not-a-midi-file"), BadInput);
}

TEST_P(MidiFiles, ScalesPlayInOrder) {
  for (const char* name : {"c-major-scale", "non-midi-track", "running-status-metaevent"}) {
    expectScale(hear(name), 0, 0);
  }
}

TEST_P(MidiFiles, TracksPlayTogetherInType1AndInTurnInType2) {
  const Take together = hear("2-tracks-type-1"), inTurn = hear("2-tracks-type-2");
  expectScale(together, 0.5, 0);
  expectScale(together, 0.5, 1);
  expectScale(inTurn, 0.5, 0);
  expectScale(inTurn, 5, 1);
  EXPECT_LT(inTurn.amplitude(61, 0.5, 1), 1e-3);
}

TEST_P(MidiFiles, TheDamperHoldsTheSecondSequence) {
  const Take take = hear("control-40-damper");
  EXPECT_LT(take.peak(2.5, 4.4), 1e-4);
  for (const int note : {60, 64, 67, 72}) EXPECT_NEAR(take.amplitude(note, 7, 7.5), kFull, 0.01);
  EXPECT_LT(take.peak(7.7, 8), 1e-3);
}

TEST_P(MidiFiles, VelocitiesRise) {
  const Take take = hear("note-on-velocity");
  double start = 0;
  for (const double velocity : {1, 16, 32, 48, 64, 80, 96, 112, 127}) {
    const double expected = kFull * std::pow(velocity / 127, 2);
    EXPECT_NEAR(take.amplitude(60, start + 0.1, start + 0.5), expected, 0.01 * expected);
    start += 0.5;
  }
}

// The public file calls its second range half a semitone, but sends what MIDI defines as 64 cents.
TEST_P(MidiFiles, BendRangesApply) {
  const Take take = hear("rpn-00-00-pitch-bend-range");
  double start = 0;
  for (const double range : {2.0, 0.64, 12.0, 24.0, 36.0}) {
    EXPECT_NEAR(take.note(start + 1.51, start + 1.75), 60 - range, 0.01);
    EXPECT_NEAR(take.note(start + 3.76, start + 4), 60 + range, 0.01);
    start += 6;
  }
}

TEST_P(MidiFiles, KaraokePlaysItsTuneAtItsTempo) {
  const Take take = hear("karaoke-kar");
  EXPECT_NEAR(take.note(0.1, 0.5), 64, 0.01);
  EXPECT_NEAR(take.note(0.56, 0.66), 62, 0.01);
  EXPECT_NEAR(take.note(0.75, 1), 60, 0.01);
}

TEST_P(MidiFiles, ATrackLastsToItsEnd) {
  const Take take = hear("track-length");
  EXPECT_NEAR(take.note(0, 0.5), 60, 0.01);
  EXPECT_NEAR(static_cast<double>(take.left.size()) / kRate, 1.5, 0.05);
}

TEST_P(MidiFiles, AnEmptyOneIsSilentAndAFalseOneIsRefused) {
  EXPECT_EQ(measure::peak(hear("empty").left), 0);
  EXPECT_THROW(hear("not-a-midi-file"), BadInput);
}

}  // namespace
}  // namespace descant::test
