// The channels that a MIDI file plays on. Each of its ports has 16 of its own, and those of further
// ports take the ones that the first leaves unused.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/midi/sysex_settings.h"
#include "protocol/osc/osc_message.h"
#include "protocol/score/score_event.h"

namespace descant {

struct SongChannels {
  static SongChannels of(std::span<const ScoreEvent> events, std::string_view content);

  // The /song/start for these channels.
  OscMessage startMessage(MidiChannels channels, bool loadsSounds) const;

  MidiChannels used;
  MidiChannels drums = 1U << kMidiDrumChannel;
  std::map<std::uint8_t, ChannelMap> ports;  // empty if there is only one
  std::string warning;
};

}  // namespace descant
