// How a MIDI file's event is kept in a ScoreEvent: its offset is that of the data, and its detail
// holds the status, the size of SysEx and the port.
#pragma once

#include <algorithm>
#include <string_view>

#include "protocol/byte_reader.h"
#include "protocol/midi/midi_parser.h"
#include "protocol/score/score_event.h"

namespace descant::midi_file {

inline constexpr std::uint8_t kMetaEvent = 0xFF;  // of those, only tempos are kept

constexpr std::uint32_t detailOf(std::uint8_t status, std::size_t sysexBytes, std::uint8_t port) {
  return std::uint32_t{port} << 24 | static_cast<std::uint32_t>(sysexBytes) << 8 | status;
}
constexpr std::uint8_t statusOf(const ScoreEvent& event) { return event.detail & 0xFF; }
constexpr std::size_t sysexBytesOf(const ScoreEvent& event) { return event.detail >> 8 & 0xFFFF; }
constexpr std::uint8_t portOf(const ScoreEvent& event) { return event.detail >> 24; }

// SysEx and tempos have only their status.
inline MidiMessage messageOf(std::string_view content, const ScoreEvent& event) {
  const Bytes data = asBytes(content.substr(event.offset));
  const auto byteAt = [&](int n) {
    return n < midiDataBytes(statusOf(event)) ? std::min<std::uint8_t>(data[n], 127)
                                              : std::uint8_t{0};
  };
  return {statusOf(event), byteAt(0), byteAt(1)};
}

}  // namespace descant::midi_file
