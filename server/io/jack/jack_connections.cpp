#include "io/jack/jack_connections.h"

#include <fmt/ranges.h>
#include <jack/jack.h>

#include <algorithm>
#include <cerrno>

#include "control/clocks/frame_clock.h"
#include "io/service/log.h"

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
  std::vector<jack_port_t*> all = ports.outputs;
  all.insert(all.end(), {ports.midi, ports.midiOut});
  for (jack_port_t* port : all) restore(client, port);
  const bool wasRefused = usesPlayback_ && !connectPlayback(client, ports);
  for (jack_port_t* port : all) note(client, port, now);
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
      (connectFirstPair(client, ports) && connectFurtherPairs(client, ports)))
    return true;
  playbackPorts_.clear();
  return false;
}

// A card of one channel gets both sides.
bool JackConnections::connectFirstPair(jack_client_t* client, const JackPorts& ports) {
  if (!needsCard(client, std::span(ports.outputs).first(2))) return true;
  if (!connectPort(client, ports.outputs[0], playbackPorts_[0])) return false;
  connectPort(client, ports.outputs[1],
              playbackPorts_[std::min<std::size_t>(1, playbackPorts_.size() - 1)]);
  return true;
}

// To the same card only: PipeWire lists the ports of all.
bool JackConnections::connectFurtherPairs(jack_client_t* client, const JackPorts& ports) {
  const std::string card = playbackPorts_[0].substr(0, playbackPorts_[0].find(':') + 1);
  std::vector<std::string> channels = playbackPorts_;
  std::erase_if(channels, [&](const std::string& name) { return !name.starts_with(card); });
  std::vector<std::string> unconnected;
  for (std::size_t left = 2; left < ports.outputs.size(); left += 2) {
    if (!needsCard(client, std::span(ports.outputs).subspan(left, 2))) continue;
    for (const std::size_t n : {left, left + 1}) {
      if (n >= channels.size()) {
        unconnected.emplace_back(jack_port_short_name(ports.outputs[n]));
      } else if (!connectPort(client, ports.outputs[n], channels[n])) {
        return false;
      }
    }
  }
  if (!unconnected.empty()) {
    logWarning("the sound card has {} channels, so nothing is connected to {}", channels.size(),
               fmt::format("{}", fmt::join(unconnected, ", ")));
  }
  return true;
}

// Whether its sound has nowhere else to go.
bool JackConnections::needsCard(jack_client_t* client, std::span<jack_port_t* const> pair) const {
  if (jack_port_connected(pair[0]) + jack_port_connected(pair[1]) > 0) return false;
  bool awaitsProgram = false;
  bool hasLostCard = false;
  for (const auto& [link, memory] : links_) {
    if (link.first != jack_port_short_name(pair[0]) && link.first != jack_port_short_name(pair[1]))
      continue;
    const bool exists = jack_port_by_name(client, link.second.c_str()) != nullptr;
    if (memory.isAwaited && exists) return false;  // just restored, which shows only a cycle later
    awaitsProgram |= memory.isAwaited;
    hasLostCard |= memory.isToHardware;
  }
  return !awaitsProgram || hasLostCard;
}

}  // namespace descant
