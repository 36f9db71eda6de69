// A sequencer client with one port, `midi_in`, which also gets the system's announcements. The
// kernel stamps each event with the time at which it came.
//
// A MIDI 2.0 device has a port for each of its groups, and a UMP endpoint port on which the kernel
// repeats the events of them all. It listens to one kind or the other, never to both.
#pragma once

#include <alsa/asoundlib.h>

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/service/config.h"

namespace descant {

class AlsaSequencer {
 public:
  // Throws BadInput if there is no sequencer.
  explicit AlsaSequencer(const std::string& name);

  snd_seq_t* handle() const { return handle_.get(); }
  int descriptor() const;
  bool isOurs(snd_seq_addr_t address) const;

  // Seconds on the clock of the stamps.
  double now() const;

  // Listens to the port if the config wants it, and stops if only an earlier config did.
  void choose(snd_seq_addr_t address, const MidiConfig& config);
  void chooseAll(const MidiConfig& config);

  // After the port has been connected to ours, or disconnected from it, by anyone.
  void followConnection(snd_seq_addr_t sender, const MidiConfig& config);

  bool hasEndpoint(int client) const;

 private:
  // One that can be listened to.
  struct Port {
    snd_seq_addr_t address{};
    std::string name;  // "client:port"
    bool isHardware = false;
    bool isEndpoint = false;

    std::string key() const;
    bool isWanted(const MidiConfig& config) const;
  };

  std::vector<Port> portsOf(int client) const;
  bool isConnected(const Port& port) const;
  void listen(const Port& port, bool isWanted);
  void chooseEndpointOrGroups(const std::vector<Port>& ports, const MidiConfig& config);
  void chooseAmong(int client, std::optional<int> only, const MidiConfig& config);

  std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> handle_;
  int queue_ = 0;
  int port_ = 0;
  std::set<std::string> chosen_;  // names and addresses
};

}  // namespace descant
