#include "unit/control/rig.h"

namespace descant::test {
namespace {

class MidiOut : public ControlTest {
 protected:
  MidiOut() {
    controller.setMidiOutput(
        [this](Frame frame, const MidiMessage& message) { sent.emplace_back(frame, message); });
  }

  // The controllers that have been sent since the last call, as "number=value".
  std::string shown() {
    play(0.01);
    std::string text;
    for (const auto& [frame, message] : std::exchange(sent, {})) {
      text += fmt::format("{}={} ", message.data1, message.data2);
    }
    return text;
  }

  std::vector<std::pair<Frame, MidiMessage>> sent;
};

TEST_F(MidiOut, NothingIsSentByDefault) {
  post({"/midi/map macro/1 20", "/macro/1 1", "/transport/start"});
  play(0.1);
  EXPECT_TRUE(sent.empty());
}

TEST_F(MidiOut, TicksLeaveOnTheirFrames) {
  post({"/midi_out/clock 1", "/transport/start"}, 640);
  post({"/transport/stop"}, 10000);
  playUntil(12000);
  std::string text;
  for (const auto& [frame, message] : sent) text += fmt::format("{:X}@{} ", message.status, frame);
  EXPECT_TRUE(text.starts_with("FA@640 F8@640 F8@1640 F8@2640 ")) << text;
  EXPECT_TRUE(text.ends_with("F8@9640 FC@10000 F8@10640 F8@11640 ")) << text;
}

TEST_F(MidiOut, ItsOwnClockComingBackChangesNothing) {
  controller.setMidiOutput([this](Frame frame, const MidiMessage& message) {
    controller.receiveMidi(message, frame + 700, kAnonymousSender);
    sent.emplace_back(frame, message);
  });
  post({"/midi_out/clock 1", "/tempo 150", "/transport/start"});
  play(2);
  EXPECT_EQ(say("/tempo"), "/tempo 150");
  EXPECT_NEAR(sent.size(), 121, 1);
}

TEST_F(MidiOut, KnobsFollowEditsAndLoads) {
  writePreset("up", "arp.swing = 0.5\n");
  post({"/midi/map arp/swing 20", "/midi/map noise/level 1 fine", "/midi_out/controllers 1"});
  EXPECT_EQ(shown(), "1=0 33=0 20=0 ");
  say("/noise/level 1");
  EXPECT_EQ(shown(), "1=127 33=127 ");
  EXPECT_EQ(say("/preset/load up"), "");
  EXPECT_EQ(shown(), "1=0 33=0 20=64 ");
  say("/midi 176 20 99");
  EXPECT_EQ(shown(), "");
}

TEST_F(MidiOut, AnEchoOfAKnobIsNoMove) {
  post({"/midi/map arp/swing 20 relative_twos", "/midi/map noise/level 21",
        "/midi_out/controllers 1"});
  shown();
  controller.setMidiOutput([this](Frame, const MidiMessage& message) {
    controller.receiveMidi(message, kAtOnce, kAnonymousSender);
    sent.emplace_back(0, message);
  });
  post({"/arp/swing 0.25", "/noise/level 0.3"});
  play(0.1);
  EXPECT_EQ(shown(), "20=32 21=38 ");
  EXPECT_EQ(say("/arp/swing") + "\n" + say("/noise/level"), "/arp/swing 0.25\n/noise/level 0.3");
}

// ---- What descant-link says, and is told.

using LinkSession = ControlTest;

TEST_F(LinkSession, ItsTempoPhaseAndStopAreTaken) {
  say("/link/follow 16 150 1", 640);
  playUntil(640 + 19200);
  post({"/tempo", "/transport/beat", "/link/follow 17 150 0", "/transport/running", "/sync 1"});
  play(0.01);
  EXPECT_EQ(client->take(), "/tempo 150\n/transport/beat 17\n/transport/running 0\n/synced 1");
}

TEST_F(LinkSession, ItHearsOfChangesMadeHere) {
  EXPECT_EQ(say("/link/follow 0 100 0"), "");
  post({"/tempo 130", "/transport/start"});
  EXPECT_EQ(say("/link/follow 0 100 0"), "/link/tempo 130\n/link/playing 1");
  say("/tempo 140");
  EXPECT_EQ(say("/link/follow 0 130 1"), "/link/tempo 140");
  EXPECT_EQ(say("/link/follow 0 140 1"), "");
  EXPECT_EQ(say("/tempo"), "/tempo 140");
}

TEST_F(LinkSession, AnotherSourceShutsItOut) {
  post({"/transport/source internal", "/link/follow 0 100 0"});
  EXPECT_EQ(say("/tempo"), "/tempo 120");
}

// ---- Songs of one sender.

using SendersSong = ControlTest;

TEST_F(SendersSong, ItLeavesNoMarkOnWhatIsSaved) {
  write("factory/bank.toml", "format = 1\n[programs]\n0 = 'wet'\n");
  writePreset("wet", "fx.1.type = 'reverb'\n");
  post({"/song/start", "/midi 176 93 99", "/preset/save kept", "/setup/save kept"});
  EXPECT_EQ(say("/fx/1/type"), "/fx/1/type off");
  EXPECT_HAS(read("state/presets/kept.toml"), "reverb");
  const std::string setup = read("state/setups/kept.toml");
  EXPECT_HAS(setup, "reverb");
  for (const char* key : {"send", "edited"}) EXPECT_EQ(setup.find(key), setup.npos) << key;
}

TEST_F(SendersSong, ItKeepsToItsChannelsAndEndsWhenTheSenderGoes) {
  write("factory/bank.toml", "format = 1\n[programs]\n0 = 'one'\n[banks.16256]\n0 = 'two'\n");
  writePreset("one", "");
  writePreset("two", "");
  const auto player = std::make_shared<Inbox>();
  player->sender = controller.openSender();
  post({"/song/start 2 512 1", "/midi 240 126 127 9 1 247", "/midi 177 91 127"}, kAtOnce, player);
  EXPECT_EQ(say("/part/1/preset/name"), "/part/1/preset/name init");
  EXPECT_EQ(say("/part/2/preset/name"), "/part/2/preset/name one");
  EXPECT_EQ(controller.model().midi.songChannels(), 2);
  post({"/midi 177 0 127 193 0"}, kAtOnce, player);

  controller.closeSender(player->sender);
  EXPECT_EQ(controller.model().midi.songChannels(), 0);
  EXPECT_EQ(say("/part/2/mixer/send/1"), "/part/2/mixer/send/1 0");
  EXPECT_EQ(say("/part/2/preset/name"), "/part/2/preset/name two");
}

}  // namespace
}  // namespace descant::test
