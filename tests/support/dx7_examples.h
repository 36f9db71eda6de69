// DX7 voices as bytes, for tests.
#pragma once

#include <fmt/core.h>

#include <string>

namespace descant::test {

// "VOICE n" has algorithm n. Only operator 1 sounds, an octave up.
inline std::string packedVoice(int number) {
  using namespace std::string_literals;
  std::string voice;
  for (int op = 6; op >= 1; --op) {
    voice += "ccccccc\0\x27\0\0\0\x38\0"s + (op == 1 ? 'c' : '\0') + "\4\0"s;
  }
  return voice + "cccc2222" + static_cast<char>(number - 1) + "\x08\x23\0\0\0\x31\x18"s +
         fmt::format("VOICE {:<4}", number);
}

inline std::string bankDump() {
  std::string dump("\xF0\x43\0\x09\x20\0", 6);
  unsigned sum = 0;
  for (int number = 1; number <= 32; ++number) dump += packedVoice(number);
  for (const char byte : dump.substr(6)) sum += static_cast<unsigned>(byte);
  return dump + static_cast<char>((0 - sum) & 0x7F) + "\xF7";
}

}  // namespace descant::test
