// Standard MIDI files of types 0, 1 and 2, also inside a RIFF wrapper (.rmi).
#pragma once

#include <string_view>
#include <vector>

#include "protocol/midi/song_channels.h"

namespace descant {

struct MidiFileIndex {
  std::vector<ScoreEvent> events;  // channel messages, SysEx and tempos, in time order
  double length = 0;               // seconds
  SongChannels channels;
};

bool looksLikeMidiFile(std::string_view content);

// Skips what players skip: foreign chunks, and the rest of a track that is cut short.
// Throws BadInput ("file:byte 120: cause").
MidiFileIndex indexMidiFile(std::string_view content, std::string_view fileName);

OscMessage midiFileMessage(std::string_view content, const ScoreEvent& event,
                           const SongChannels& channels);

}  // namespace descant
