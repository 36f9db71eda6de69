#include "protocol/midi/midi_parser.h"

#include <gtest/gtest.h>

#include <vector>

namespace descant {
namespace {

std::vector<MidiMessage> parseMidiBytes(const std::vector<std::uint8_t>& bytes) {
  MidiParser parser;
  std::vector<MidiMessage> messages;
  for (const std::uint8_t byte : bytes) {
    if (const auto message = parser.feed(byte)) messages.push_back(*message);
  }
  return messages;
}

TEST(MidiParser, RunningStatusOutlivesRealTimeBytes) {
  EXPECT_EQ(parseMidiBytes({0x90, 60, 0xF8, 100, 62, 0}),
            (std::vector<MidiMessage>{{0xF8}, {0x90, 60, 100}, {0x90, 62, 0}}));
}

TEST(MidiParser, SkipsStrayDataSysExAndTruncatedMessages) {
  EXPECT_EQ(parseMidiBytes({1, 2, 0x90, 60, 0xF0, 3, 4, 0xF7, 5, 6, 0xB0, 7, 0xC1, 8}),
            (std::vector<MidiMessage>{{0xC1, 8}}));
}

}  // namespace
}  // namespace descant
