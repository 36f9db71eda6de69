// Which sound card our outputs reach, and how late, as the JACK server itself tells it. That works
// no matter who started the server.
#pragma once

#include <jack/types.h>

#include <string>
#include <string_view>
#include <vector>

namespace descant {

struct JackPorts;

struct Playback {
  static constexpr const char* kNone = "none";        // no connection, or the dummy driver
  static constexpr const char* kUnknown = "unknown";  // behind another program, or not named

  std::string card = kNone;
  double latency = 0;  // seconds from the start of a JACK cycle to the card; 0 if not known

  bool operator==(const Playback&) const = default;
};

// Not on the audio thread.
Playback findPlayback(jack_client_t* client, const JackPorts& ports);

// The card of a physical playback port, from its full name and its aliases.
std::string cardOfPort(std::string_view name, const std::vector<std::string>& aliases);

// For the log.
std::string describe(const Playback& playback);

}  // namespace descant
