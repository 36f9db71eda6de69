// Remembers what our ports are connected to, and connects them so again on a new server.
#pragma once

#include <jack/types.h>

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "io/jack/jack_playback.h"
#include "io/jack/jack_stream.h"

namespace descant {

class JackConnections {
 public:
  void beginServer(bool usesPlayback);

  // Returns whether it needs another call soon, even if the graph stays as it is.
  bool update(jack_client_t* client, const JackPorts& ports);

  const Playback& playback() const { return playback_; }  // as of the last update

 private:
  using Link = std::pair<std::string, std::string>;  // our port's short name, the other's full name

  struct Memory {
    bool isToHardware = false;
    bool isAwaited = false;  // from an earlier server, and its other port has not come back
    double lastSeen = 0;
    bool isMissing = false;
  };

  void restore(jack_client_t* client, jack_port_t* port);
  void note(jack_client_t* client, jack_port_t* port, double now);
  bool connectPlayback(jack_client_t* client, const JackPorts& ports);
  bool connectFirstPair(jack_client_t* client, const JackPorts& ports);
  bool connectFurtherPairs(jack_client_t* client, const JackPorts& ports);
  bool needsCard(jack_client_t* client, std::span<jack_port_t* const> pair) const;

  bool usesPlayback_ = false;
  std::map<Link, Memory> links_;
  std::vector<std::string> playbackPorts_;
  Playback playback_;
};

}  // namespace descant
