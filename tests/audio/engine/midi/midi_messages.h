// MIDI as lines of a score. Channels count from 1.
#pragma once

#include <fmt/ranges.h>

#include <numeric>

#include "audio/bare_voice.h"

namespace descant::test {

inline std::string joined(std::initializer_list<std::string> pieces) {
  return fmt::format("{}", fmt::join(pieces, ""));
}
inline std::string bytes(const std::vector<int>& values) {
  return fmt::format("/midi {};", fmt::join(values, " "));
}
inline std::string on(int note, int velocity = 127, int channel = 1) {
  return bytes({0x8F + channel, note, velocity});
}
inline std::string off(int note, int channel = 1) { return bytes({0x7F + channel, note, 0}); }
inline std::string cc(int number, int value, int channel = 1) {
  return bytes({0xAF + channel, number, value});
}
inline std::string program(int number, int channel = 1) { return bytes({0xBF + channel, number}); }
inline std::string bend(int value, int channel = 1) {
  return bytes({0xDF + channel, value & 127, value >> 7});
}
inline std::string rpn(int number, int coarse, int fine, int channel = 1) {
  return cc(101, 0, channel) + cc(100, number, channel) + cc(6, coarse, channel) +
         cc(38, fine, channel);
}

inline std::string sysex(std::vector<int> body) {
  body.insert(body.begin(), 0xF0);
  body.push_back(0xF7);
  return bytes(body);
}
// An address and data.
inline std::string gs(std::vector<int> body) {
  body.push_back(-std::accumulate(body.begin(), body.end(), 0) & 127);
  body.insert(body.begin(), {0x41, 0x10, 0x42, 0x12});
  return sysex(body);
}
inline std::string xg(std::vector<int> body) {
  body.insert(body.begin(), {0x43, 0x13, 0x4C});
  return sysex(body);
}

inline const std::string kGmReset = sysex({0x7E, 0x7F, 9, 1}), kGmOff = sysex({0x7E, 0x7F, 9, 2}),
                         kGm2Reset = sysex({0x7E, 5, 9, 3}), kGsReset = gs({0x40, 0, 0x7F, 0}),
                         kXgReset = xg({0, 0, 0x7E, 0}), kSystemReset = "/midi 255;";

// How many voices sound at 0.05 s, 0.15 s and so on.
inline std::vector<int> voicesOverTime(const std::string& messages, int count) {
  const Take take = play(kSteady + messages, 0.1 * count);
  std::vector<int> voices(count);
  for (int n = 0; n < count; ++n)
    voices[n] = static_cast<int>(std::lround(take.at(0.1 * n + 0.05)));
  return voices;
}

// Of key 60, which part 1 plays as a sine whatever the programs.
inline double pitchAfter(const std::string& messages, int key = 60) {
  return play(kBare + "/midi/programs 0;" + messages + "0.05 " + on(key), 0.15).note(0.07, 0.15);
}

// The arguments of every reply, with commas between the replies.
inline std::string answersIn(const Rendering& out) {
  std::vector<std::string> answers;
  for (const OscMessage& reply : out.replies) {
    answers.push_back(describe(reply).substr(reply.address.size() + !reply.arguments.empty()));
  }
  return fmt::format("{}", fmt::join(answers, ", "));
}
inline std::string answersTo(const std::string& messages, const RenderSetup& setup = {}) {
  return answersIn(play(messages, 0.01, setup));
}

}  // namespace descant::test
