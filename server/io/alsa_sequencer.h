#pragma once

#include <alsa/asoundlib.h>

#include <memory>
#include <set>
#include <string>

#include "io/config.h"

namespace descant {

// A sequencer client with one port, `midi_in`, which also gets the system's announcements. The
// kernel stamps each event with the time at which it came.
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

 private:
  std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> handle_;
  int queue_ = 0;
  int port_ = 0;
  std::set<std::string> chosen_;  // names and addresses
};

}  // namespace descant
