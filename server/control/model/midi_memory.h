// Remembers where MIDI's controllers and RPNs were left, to bring a new engine there, as after a
// restart of JACK. Keys, pedals, bends and pressure are left out: they belong to notes, and no note
// lasts that long.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "engine/commands/command.h"
#include "protocol/midi/mpe_zones.h"
#include "protocol/midi/rpn.h"

namespace descant {

class MidiMemory {
 public:
  void note(const MidiMessage& message);

  // For when something else has taken the place of what MIDI set in a part.
  void forgetAll(std::size_t part);
  void forgetController(std::size_t part, std::uint8_t number);
  void forgetBendRange(std::size_t part);

  // For an engine that has heard no MIDI, in this order.
  std::vector<Midi> replay() const;

 private:
  struct Key {
    int channel;
    int controller;
    int rpn = rpn::kNull;  // that a data controller was for

    bool operator<(const Key& other) const {
      return std::tie(channel, controller, rpn) <
             std::tie(other.channel, other.controller, other.rpn);
    }
  };

  struct Entry {
    Midi midi;
    std::uint64_t order = 0;
  };

  void keep(Key key, const MidiMessage& message) { entries_[key] = {{message}, ++lastOrder_}; }
  void noteData(const MidiMessage& message);
  void resetControllers(int channel);
  void configureZone(int master, int members);

  template <class Predicate>
  void forget(std::size_t part, Predicate matches);

  std::map<Key, Entry> entries_;
  std::uint64_t lastOrder_ = 0;
  std::map<int, RpnSelector> rpns_;  // by channel
  MpeZones zones_;
};

}  // namespace descant
