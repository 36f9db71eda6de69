// A Yamaha DX7's voices as bytes: in its SysEx messages, and in bank files as people keep them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "protocol/byte_reader.h"

namespace descant {

inline constexpr std::size_t kDx7NameStart = 145, kDx7NameBytes = 10;
inline constexpr std::size_t kDx7OperatorSwitches = 155;  // a parameter that no dump holds

// As in a dump of one voice. Each byte has 7 bits, and may be past its parameter's range.
using Dx7Voice = std::array<std::uint8_t, kDx7NameStart + kDx7NameBytes>;

// In plain ASCII, trimmed.
std::string nameOf(const Dx7Voice& voice);
char dx7Character(std::uint8_t byte);

struct Dx7Dumps {
  std::vector<Dx7Voice> voices;
  std::vector<std::string> warnings;  // one at most of each kind
};

// The voices of all dumps, or of a bank without a header. There may be none.
Dx7Dumps readDx7Dumps(Bytes bytes);

// For bytes without a voice: "it is empty", "it is a zip archive" and so on.
std::string whyNoDx7Bank(Bytes bytes);

// With device number 0.
std::string dx7VoiceDump(const Dx7Voice& voice);

// One whole SysEx message that is meant for a DX7.
struct Dx7Message {
  int channel;  // from 0
  bool isDump;  // else a parameter change
  std::size_t parameter = 0;
  std::uint8_t value = 0;
};
std::optional<Dx7Message> dx7MessageOf(Bytes sysex);

}  // namespace descant
