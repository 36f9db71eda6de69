#include "io/jack/jack_connections.h"

#include <jack/jack.h>

#include <algorithm>
#include <cerrno>

#include "control/clocks/frame_clock.h"

namespace descant {
namespace {

// A server that shuts down removes connections first, which must not look like the user's wish.
constexpr double kForgetLinkAfterSeconds = 1.5;

std::vector<std::string> takePortNames(const char** names) {
  std::vector<std::string> result;
  for (const char** name = names; name != nullptr && *name != nullptr; ++name) {
    result.emplace_back(*name);
  }
  if (names != nullptr) jack_free(static_cast<void*>(names));
  return result;
}

bool connectPort(jack_client_t* client, jack_port_t* port, const std::string& other) {
  const int result = (jack_port_flags(port) & JackPortIsOutput) != 0
                         ? jack_connect(client, jack_port_name(port), other.c_str())
                         : jack_connect(client, other.c_str(), jack_port_name(port));
  return result == 0 || result == EEXIST;
}

}  // namespace

void JackConnections::beginServer(bool usesPlayback) {
  usesPlayback_ = usesPlayback;
  for (auto& [link, memory] : links_) memory.isAwaited = true;
  playbackPorts_.clear();
  playback_ = {};
}

bool JackConnections::update(jack_client_t* client, const JackPorts& ports) {
  const double now = steadySeconds();
  for (auto& [link, memory] : links_) {
    if (!std::exchange(memory.isMissing, true)) memory.lastSeen = now;
  }
  for (jack_port_t* port : {ports.left, ports.right, ports.midi}) restore(client, port);
  const bool wasRefused = usesPlayback_ && !connectPlayback(client, ports);
  for (jack_port_t* port : {ports.left, ports.right, ports.midi}) note(client, port, now);
  playback_ = findPlayback(client, ports);

  std::erase_if(links_, [&](const auto& entry) {
    return !entry.second.isAwaited && now - entry.second.lastSeen > kForgetLinkAfterSeconds;
  });
  if (wasRefused) return true;
  return std::any_of(links_.begin(), links_.end(), [&](const auto& entry) {
    // A port cannot be connected until its client is active, and JACK does not say when that is.
    return entry.second.isAwaited ? jack_port_by_name(client, entry.first.second.c_str()) != nullptr
                                  : entry.second.isMissing;
  });
}

void JackConnections::restore(jack_client_t* client, jack_port_t* port) {
  for (const auto& [link, memory] : links_) {
    if (memory.isAwaited && link.first == jack_port_short_name(port) &&
        jack_port_by_name(client, link.second.c_str()) != nullptr) {
      connectPort(client, port, link.second);
    }
  }
}

void JackConnections::note(jack_client_t* client, jack_port_t* port, double now) {
  for (const std::string& name : takePortNames(jack_port_get_all_connections(client, port))) {
    const jack_port_t* other = jack_port_by_name(client, name.c_str());
    links_[{jack_port_short_name(port), name}] = {
        .isToHardware = other != nullptr && (jack_port_flags(other) & JackPortIsPhysical) != 0,
        .lastSeen = now};
  }
}

// On a new server, or when cards come or go, unless the sound has somewhere else to go. Returns
// false if the server refused, as it does until the card's client is active.
bool JackConnections::connectPlayback(jack_client_t* client, const JackPorts& ports) {
  auto playback = takePortNames(jack_get_ports(client, nullptr, JACK_DEFAULT_AUDIO_TYPE,
                                               JackPortIsPhysical | JackPortIsInput));
  if (playback == playbackPorts_) return true;
  playbackPorts_ = std::move(playback);
  if (playbackPorts_.empty() ||
      jack_port_connected(ports.left) + jack_port_connected(ports.right) > 0) {
    return true;
  }
  bool awaitsProgram = false;
  bool hasLostCard = false;
  for (const auto& [link, memory] : links_) {
    if (link.first == jack_port_short_name(ports.midi)) continue;
    const bool exists = jack_port_by_name(client, link.second.c_str()) != nullptr;
    if (memory.isAwaited && exists) return true;  // just restored, which shows only a cycle later
    awaitsProgram |= memory.isAwaited;
    hasLostCard |= memory.isToHardware;
  }
  if (awaitsProgram && !hasLostCard) return true;
  if (!connectPort(client, ports.left, playbackPorts_[0])) {
    playbackPorts_.clear();
    return false;
  }
  connectPort(client, ports.right,
              playbackPorts_[std::min<std::size_t>(1, playbackPorts_.size() - 1)]);
  return true;
}

}  // namespace descant
