// Timed messages from a file: a text score, oscdump's output, SuperCollider's binary score or a
// standard MIDI file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/midi/song_channels.h"
#include "protocol/osc/osc_message.h"

namespace descant {

inline constexpr std::size_t kMaxScoreBytes = std::size_t{256} << 20;
inline constexpr double kMaxScoreSeconds = 1e9;  // which frames and timetags can both hold

enum class ScoreKind : std::uint8_t { Text, OscDump, SuperCollider, MidiFile };

// Events in time order, ties in the file's order. A MIDI file's events are /midi with one OscMidi
// argument or a blob of SysEx, /tempo, and with several ports /song/reset.
class Score {
 public:
  // Tells the kind from the content, and checks all its syntax. Throws BadInput.
  Score(std::string content, std::string fileName);

  std::size_t size() const { return events_.size(); }
  double seconds(std::size_t index) const { return events_[index].seconds; }
  OscMessage message(std::size_t index) const;
  // "file:line", or "file:byte 120" in a binary file.
  std::string where(std::size_t index) const;

  bool isMidiFile() const { return kind_ == ScoreKind::MidiFile; }
  const SongChannels& songChannels() const { return songChannels_; }  // of a MIDI file
  const std::string& fileName() const { return fileName_; }
  // Seconds to the last event, or to the end of a MIDI file's last track.
  double length() const { return length_; }

 private:
  void indexText();
  void indexSuperCollider();

  std::string content_;
  std::string fileName_;
  ScoreKind kind_ = ScoreKind::Text;
  std::vector<ScoreEvent> events_;
  double length_ = 0;
  SongChannels songChannels_;
};

Score readScore(const std::filesystem::path& path);

}  // namespace descant
