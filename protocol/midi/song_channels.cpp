#include "protocol/midi/song_channels.h"

#include <fmt/format.h>

#include "protocol/midi/midi_file_event.h"

namespace descant {
namespace {

// -1 if there is none. Channel 10 is the first choice for drums, and the last for the others.
int freeChannelFor(int wanted, MidiChannels taken) {
  if (!taken[wanted]) return wanted;
  for (int channel = kMidiChannels - 1; channel >= 0; --channel) {
    if (!taken[channel] && channel != kMidiDrumChannel) return channel;
  }
  return taken[kMidiDrumChannel] ? -1 : kMidiDrumChannel;
}

}  // namespace

SongChannels SongChannels::of(std::span<const ScoreEvent> events, std::string_view content) {
  SongChannels song;
  std::map<std::uint8_t, MidiChannels> played;  // by port
  for (const ScoreEvent& event : events) {
    const MidiMessage message = midi_file::messageOf(content, event);
    if (message.kind() == MidiKind::System) continue;
    song.used.set(message.channel());
    MidiChannels& ofPort = played[midi_file::portOf(event)];
    if (message.isNoteOn()) ofPort.set(message.channel());
  }
  if (played.size() <= 1) return song;

  song.used.reset();
  int sharing = 0;
  for (const auto& [port, channels] : played) {
    ChannelMap& map = song.ports[port];
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      map[channel] = channels[channel] ? freeChannelFor(channel, song.used) : -1;
      if (map[channel] >= 0) {
        song.used.set(map[channel]);
        song.drums[map[channel]] = channel == kMidiDrumChannel;
      } else if (channels[channel]) {
        map[channel] = channel;
        ++sharing;
      }
    }
  }
  if (sharing > 0) {
    song.warning = fmt::format(
        "its {} ports play on {} channels and there are 16 parts, so {} share a part with another",
        played.size(), kMidiChannels + sharing, sharing);
  }
  return song;
}

OscMessage SongChannels::startMessage(MidiChannels channels, bool loadsSounds) const {
  return {"/song/start",
          {static_cast<std::int32_t>(channels.to_ulong()),
           static_cast<std::int32_t>(drums.to_ulong()), loadsSounds ? 1 : 0}};
}

}  // namespace descant
