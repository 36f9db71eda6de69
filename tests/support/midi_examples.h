// Writes small Standard MIDI Files, with no code of the reader's.
#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <vector>

namespace descant::test {

inline const std::vector<int> kCMajor = {60, 62, 64, 65, 67, 69, 71, 72};

inline constexpr int kTicksPerBeat = 480;

inline std::string bigEndianBytes(std::size_t value, int size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> (8 * size));
  return bytes;
}

inline std::string midiChunk(const std::string& type, const std::string& body) {
  return type + bigEndianBytes(body.size(), 4) + body;
}

// Events are added in the order of their times. A beat is half a second unless a tempo is set.
class MidiTrack {
 public:
  MidiTrack& wait(double beats) {
    ticks_ += std::lround(beats * kTicksPerBeat);
    return *this;
  }

  MidiTrack& event(std::initializer_list<int> bytes) {
    for (int shift = 21; shift > 0; shift -= 7) {
      if (ticks_ >> shift != 0) body_ += static_cast<char>(0x80 | ticks_ >> shift);
    }
    body_ += static_cast<char>(ticks_ & 0x7F);
    ticks_ = 0;
    for (const int byte : bytes) body_ += static_cast<char>(byte);
    return *this;
  }

  MidiTrack& meta(int type, const std::string& data) {
    event({0xFF, type, static_cast<int>(data.size())}).body_ += data;
    return *this;
  }

  MidiTrack& text(const std::string& words) { return meta(0x01, words); }
  MidiTrack& control(int number, int value) { return event({0xB0, number, value}); }
  MidiTrack& bend(int value) { return event({0xE0, value & 0x7F, value >> 7}); }

  MidiTrack& note(int key, double beats = 1, int velocity = 127, int channel = 0) {
    return event({0x90 + channel, key, velocity}).wait(beats).event({0x80 + channel, key, 64});
  }

  MidiTrack& notes(const std::vector<int>& keys, int transposition = 0, int channel = 0) {
    for (const int key : keys) note(key + transposition, 1, 127, channel);
    return *this;
  }

  std::string chunk() const { return midiChunk("MTrk", MidiTrack(*this).meta(0x2F, "").body_); }

 private:
  std::string body_;
  long ticks_ = 0;  // since the last event
};

// `foreignChunk` goes between the header and the tracks.
inline std::string standardMidiFile(int type, const std::vector<MidiTrack>& tracks,
                                    const std::string& foreignChunk = "") {
  const std::string header =
      bigEndianBytes(type, 2) + bigEndianBytes(tracks.size(), 2) + bigEndianBytes(kTicksPerBeat, 2);
  std::string file = midiChunk("MThd", header) + foreignChunk;
  for (const MidiTrack& track : tracks) file += track.chunk();
  return file;
}

// By the names of the public files that pass the same checks.
inline std::map<std::string, std::string> midiExamples() {
  const MidiTrack scale = MidiTrack().notes(kCMajor);
  const std::vector<MidiTrack> twoScales = {MidiTrack().wait(1).notes(kCMajor),
                                            MidiTrack().wait(1).notes(kCMajor, 1, 1)};

  MidiTrack running;  // one status byte, which outlasts the text between the notes
  running.event({0x90, 60, 0});
  for (const int key : kCMajor) running.text("next").event({key, 127}).wait(1).event({key, 0});

  MidiTrack damper;
  damper.notes({60, 64, 67, 72}).wait(5).control(64, 127);
  damper.notes({60, 64, 67, 72}).wait(2).control(64, 0).wait(1);

  MidiTrack velocities;
  for (const int velocity : {1, 16, 32, 48, 64, 80, 96, 112, 127}) velocities.note(60, 1, velocity);

  MidiTrack bends;
  for (const int cents : {200, 64, 1200, 2400, 3600}) {
    bends.control(101, 0).control(100, 0).control(6, cents / 100).control(38, cents % 100);
    bends.event({0x90, 60, 127}).wait(2).bend(0).wait(4).bend(0x3FFF).wait(3);
    bends.event({0x80, 60, 64}).bend(0x2000).wait(3);
  }

  const std::vector<MidiTrack> karaoke = {
      MidiTrack().meta(0x51, bigEndianBytes(720'000, 3)).text("@KMIDI KARAOKE FILE"),
      MidiTrack().text("\\One").wait(0.75).text(" two").wait(0.25).text("/three"),
      MidiTrack().note(64, 0.75).note(62, 0.25).note(60)};

  return {{"c-major-scale", standardMidiFile(0, {scale})},
          {"non-midi-track", standardMidiFile(0, {scale}, midiChunk("Misc", "no events here"))},
          {"running-status-metaevent", standardMidiFile(0, {running})},
          {"2-tracks-type-1", standardMidiFile(1, twoScales)},
          {"2-tracks-type-2", standardMidiFile(2, twoScales)},
          {"control-40-damper", standardMidiFile(0, {damper})},
          {"note-on-velocity", standardMidiFile(0, {velocities})},
          {"rpn-00-00-pitch-bend-range", standardMidiFile(0, {bends})},
          {"karaoke-kar", standardMidiFile(1, karaoke)},
          {"track-length", standardMidiFile(0, {MidiTrack().note(60).wait(2)})},
          {"empty", standardMidiFile(0, {MidiTrack()})},
          {"not-a-midi-file", "a shopping list"}};
}

}  // namespace descant::test
