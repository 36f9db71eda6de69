#include <gtest/gtest.h>

#include "audio/engine/midi/midi_messages.h"
#include "support/midi_examples.h"

namespace descant::test {
namespace {

const std::string kKeepsSound = kSteady + "/midi/programs 0;";
const double kSongLevel = std::pow(100.0 / 127, 2);

TEST(Song, EveryResetLoadsThePianoAndTheKit) {
  for (const std::string& reset : {kGmReset, kGm2Reset, kGsReset, kXgReset}) {
    EXPECT_EQ(answersTo(reset + "/part/16/preset/name; /part/10/preset/name"), "piano, drums");
  }
}

TEST(Song, AResetFadesSoundAndPutsControllersBack) {
  const Take take = play(kKeepsSound + cc(7, 10) + cc(11, 10) + cc(64, 127) + on(50) + "0.05 " +
                             kGmReset + "0.1 " + on(60) + "0.2 " + off(60),
                         0.25);
  EXPECT_EQ(take.peak(0.08, 0.1), 0);
  EXPECT_NEAR(take.at(0.19), kSongLevel, 1e-4);
  EXPECT_EQ(take.at(0.24), 0);

  const std::string detuned = rpn(2, 67, 0) + rpn(0, 12, 0) + bend(0) + gs({0x40, 0, 5, 70}) +
                              gs({0x40, 0x11, 0x16, 70}) + sysex({0x7F, 0, 4, 3, 0, 96}) +
                              sysex({0x7F, 0, 8, 2, 0, 1, 60, 61, 0, 0}) + cc(126, 1);
  for (const std::string& reset : {kGsReset, kGmOff, kSystemReset}) {
    EXPECT_NEAR(pitchAfter(detuned + reset + bend(16383)), 62, 1e-3);
    const Take after = play(joined({detuned, "/midi/programs 0;", reset, "0.1 /voice/mode"}), 0.11);
    EXPECT_EQ(answersIn(after), "poly");
  }
}

TEST(Song, AResetSparesWhatThePlayerHasSet) {
  const std::string ask = kGmReset + "/preset/name";
  EXPECT_EQ(answersTo("/midi/programs 0;" + ask), "init");
  EXPECT_EQ(answersTo(ask, {.ignoresPrograms = true}), "init");
  EXPECT_EQ(answersTo(ask, {.preset = "bass"}), "bass");
  EXPECT_EQ(
      answersTo("/midi/map macro/1 20; /midi/key_low 40; /master/gain 0.5; /mixer/send/2 0.25;"
                "/mixer/send/3 0.75;" +
                cc(93, 127) + "/mixer/send/2;" + kGmReset +
                "/midi/map; /midi/key_low; /master/gain; /mixer/send/2; /mixer/send/3"),
      "1, macro/1 20, 40, 0.5, 0.25, 0.75");
}

TEST(Song, ItEndsWithGmOffOrSystemResetAndTheSoundsStay) {
  for (const std::string& end : {kGmOff, kSystemReset, std::string("/song/end;")}) {
    EXPECT_NEAR(play(joined({kKeepsSound, kGmReset, end, "0.05 ", on(60)}), 0.1).at(0.09), 1, 1e-4);
    EXPECT_EQ(answersTo(kGmReset + end + "/preset/name"), "piano");
  }
}

TEST(Song, ItsSysExKeepsToItsChannels) {
  EXPECT_NEAR(pitchAfter("/song/start 2 512 0;" + xg({8, 0, 8, 69}) + "/song/end;"), 60, 1e-3);
}

TEST(Song, PanHasEqualPower) {
  for (const int value : {0, 1, 32, 64, 100, 127}) {
    const Take take =
        play(joined({kKeepsSound, "/voice/pan 0;", kGmReset, cc(10, value), "0.05 ", on(60)}), 0.1);
    const double angle = std::numbers::pi / 2 * std::max(value - 1, 0) / 126;
    const double centre = 0.5 * kSongLevel * std::numbers::sqrt2;
    EXPECT_NEAR(take.left.back(), centre * std::cos(angle), 1e-4) << value;
    EXPECT_NEAR(take.right.back(), centre * std::sin(angle), 1e-4) << value;
  }
}

TEST(Song, BanksChooseDrums) {
  const auto sound = [](const std::string& before, int bank, int channel) {
    return answersTo(before + cc(0, bank, channel) + program(0, channel) +
                     fmt::format("/part/{}/preset/name", channel));
  };
  for (const int bank : {120, 126, 127}) {
    EXPECT_EQ(sound(kXgReset, bank, 2), "drums");
    EXPECT_EQ(sound(kGsReset, bank, 2), bank == 120 ? "drums" : "piano");
    EXPECT_EQ(sound("", bank, 2), "piano");
  }
  EXPECT_EQ(sound(kXgReset + cc(0, 127, 2) + program(0, 2), 0, 2), "piano");
  EXPECT_EQ(sound(kXgReset + "/midi/map macro/1 0;", 127, 1), "piano");
  EXPECT_EQ(sound(kGmReset, 0, 10), "drums");
  EXPECT_EQ(sound(kGmReset, 121, 10), "piano");
  EXPECT_EQ(sound("", 121, 10), "drums");
  EXPECT_EQ(sound(kGsReset + gs({0x40, 0x1A, 0x15, 2}), 0, 11), "drums");
  EXPECT_EQ(sound(kGsReset + gs({0x40, 0x1A, 0x15, 2}), 121, 11), "piano");
}

TEST(Song, ADrumPartLoadsAtOnce) {
  EXPECT_EQ(answersTo(gs({0x40, 0x13, 0x15, 1}) + xg({8, 4, 7, 1}) + gs({0x40, 0x10, 0x15, 0}) +
                      "/part/3/preset/name; /part/5/preset/name; /part/10/preset/name"),
            "drums, drums, piano");
}

TEST(Song, PartsShareTheReverbBus) {
  const std::string ask = "/fx/*/type; /mixer/send/1;";
  const std::string own = answersTo(program(48) + ask);
  ASSERT_NE(own.find("reverb"), std::string::npos);
  const std::string shared = answersTo(kGmReset + program(48) + ask);
  EXPECT_EQ(shared.find("reverb"), std::string::npos);
  EXPECT_TRUE(shared.ends_with(describe(OscValue(40.F / 127)))) << shared;
  EXPECT_EQ(answersTo(kGmReset + cc(91, 127) + program(48) + "/mixer/send/1"), "1");
  EXPECT_EQ(answersTo(kGmReset + cc(91, 0) + program(48) + "/mixer/send/1"), "0");
  EXPECT_EQ(answersTo(kGmReset + program(48) + cc(91, 127) + kGmOff + ask), own);
  EXPECT_EQ(answersTo("/midi/map macro/1 91;" + cc(91, 127) + "/mixer/send/1"), "0");
}

TEST(Song, NothingMovesADrumChannel) {
  const std::string hit = "0.05 " + on(38, 127, 10);
  const std::string moves = gs({0x40, 0, 5, 70}) + gs({0x40, 0x10, 0x16, 70}) + rpn(2, 70, 0, 10) +
                            sysex({0x7F, 0, 4, 3, 0, 96}) +
                            sysex({0x7F, 0, 8, 2, 0, 1, 38, 50, 0, 0});
  const Take plain = play(kGsReset + hit, 0.1);
  EXPECT_GT(plain.peak(0.05, 0.1), 0.01);
  EXPECT_EQ(play(kGsReset + moves + hit, 0.1).left, plain.left);
}

// ---- Files.

Take playFile(const std::vector<MidiTrack>& tracks, double seconds, RenderSetup setup = {}) {
  setup.duration = seconds;
  return {render(standardMidiFile(1, tracks), setup)};
}

TEST(SongFile, BeginsAsAReset) {
  EXPECT_EQ(playFile({MidiTrack().note(60)}, 0.1).left, play(kGm2Reset + on(60), 0.1).left);
}

TEST(SongFile, SysExMayComeInPackets) {
  MidiTrack track;
  track.event({0xF0, 4, 0x43, 0x10, 0x4C, 0}).wait(0.02).event({0xF7, 4, 0, 6, 76, 0xF7});
  EXPECT_NEAR(playFile({track.note(60)}, 0.2, {.preset = "init"}).note(0.05, 0.2), 72, 1e-2);
}

TEST(SongFile, AProgramActsBeforeTheNotesOfOtherTracks) {
  const MidiTrack notes = MidiTrack().wait(0.1).note(60),
                  choice = MidiTrack().wait(0.1).event({0xC0, 73});
  EXPECT_EQ(playFile({notes, choice}, 0.15).left, playFile({choice, notes}, 0.15).left);
  EXPECT_NE(playFile({notes, choice}, 0.15).left, playFile({notes}, 0.15).left);
}

TEST(SongFile, AReleaseOnTheTickOfARestrikeEndsTheOlderNote) {
  const auto restrike = [](bool strikesFirst) {
    MidiTrack track;
    track.event({0x90, 60, 127}).wait(0.1);
    track.event({0x90, 60, strikesFirst ? 127 : 0}).event({0x90, 60, strikesFirst ? 0 : 127});
    return playFile({track.wait(2)}, 0.6, {.preset = "init"});
  };
  EXPECT_GT(restrike(true).peak(0.55, 0.6), 0.05);
  EXPECT_EQ(restrike(true).left, restrike(false).left);
  EXPECT_LT(playFile({MidiTrack().note(60, 0).wait(2)}, 0.6, {.preset = "init"}).peak(0.55, 0.6),
            1e-4);
}

TEST(SongFile, EachPortHasChannelsOfItsOwn) {
  const auto onPort = [](char port) { return MidiTrack().meta(0x21, {port}); };
  const Take take =
      playFile({onPort(0).bend(16383).note(60), onPort(1).note(72)}, 0.3, {.preset = "init"});
  EXPECT_GT(take.amplitude(62, 0.05, 0.3), 0.03);
  EXPECT_GT(take.amplitude(72, 0.05, 0.3), 0.03);

  const MidiTrack piano = onPort(0).note(60, 1, 1);
  EXPECT_LT(
      measure::largestDifference(
          playFile({onPort(0).note(38, 1, 1, 9), onPort(1).note(36, 1, 127, 9)}, 0.1).left,
          playFile({MidiTrack().note(38, 1, 1, 9), MidiTrack().note(36, 1, 127, 9)}, 0.1).left),
      0.02);

  MidiTrack full = onPort(1);
  for (int channel = 0; channel < 16; ++channel) full.note(60, 0.1, 100, channel);
  EXPECT_EQ(
      Score(standardMidiFile(1, {piano, full}), "x").songChannels().warning,
      "its 2 ports play on 17 channels and there are 16 parts, so 1 share a part with another");
}

}  // namespace
}  // namespace descant::test
