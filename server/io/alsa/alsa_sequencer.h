// A sequencer client with the ports `midi_in` and `midi_out`. The first also gets the system's
// announcements, and the kernel stamps each of its events with the time at which it came.
//
// A MIDI 2.0 device has a port for each of its groups, and a UMP endpoint port on which the kernel
// repeats the events of them all. It listens to one kind or the other, never to both.
#pragma once

#include <alsa/asoundlib.h>

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/service/config.h"

namespace descant {

// Between the sequencer's events and MIDI's bytes, without running status.
using MidiCoder = std::unique_ptr<snd_midi_event_t, void (*)(snd_midi_event_t*)>;
MidiCoder newMidiCoder();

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

  struct Source {
    std::string name;
    snd_seq_addr_t address;
    bool isEndpoint;
  };
  // The ports that are connected to `midi_in`.
  std::vector<Source> sources() const;

  // Connects `midi_out` to the ports that the config wants, or with null to none. Connections that
  // others have made stay.
  void chooseReceivers(const MidiConfig* config);
  // From `midi_out`, after that many seconds.
  void send(snd_seq_event_t event, double delay);

 private:
  enum class Direction : std::uint8_t { Sender, Receiver };

  // Another client's.
  struct Port {
    snd_seq_addr_t address{};
    std::string name;  // "client:port"
    bool isHardware = false;
    bool isEndpoint = false;

    std::string key() const;
    bool isWanted(const MidiConfig& config) const;
    bool isWantedAsReceiver(const MidiConfig& config) const;
  };

  std::vector<int> clients() const;
  std::vector<Port> portsOf(int client, Direction direction = Direction::Sender) const;
  bool isConnected(const Port& port) const;
  void listen(const Port& port, bool isWanted);
  void chooseEndpointOrGroups(const std::vector<Port>& ports, const MidiConfig& config);
  void chooseAmong(int client, std::optional<int> only, const MidiConfig& config);

  std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> handle_;
  int queue_ = 0;
  int port_ = 0;
  int outputPort_ = 0;
  std::map<std::string, snd_seq_addr_t> receivers_;  // by name and address
  std::set<std::string> chosen_;                     // names and addresses
};

}  // namespace descant
