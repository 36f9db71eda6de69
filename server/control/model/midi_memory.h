#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "engine/command.h"
#include "engine/midi_controllers.h"

namespace descant {

// Where controllers, RPNs and bends were left. The engine keeps these, and a new one, as after a
// restart of JACK, is brought there from here. Keys, pedals and pressure are not remembered, since
// no note lasts that long.
class MidiMemory {
 public:
  // Takes from a command what is to be remembered or forgotten, if anything.
  void note(const Stamp& stamp, const Action& action);

  // For when something else has taken the place of what MIDI set.
  void forgetController(int channel, std::uint8_t number);
  void forgetBendRange(int channel);

  // For an engine that has heard no MIDI, at once and in this order.
  std::vector<Command> commands() const;

 private:
  enum class Kind : std::uint8_t { Controller, RpnCoarse, RpnFine, ChannelBend, PartBend };

  struct Key {
    Kind kind;
    int channel;  // or the part
    int number = 0;

    bool operator<(const Key& other) const {
      return std::tie(kind, channel, number) < std::tie(other.kind, other.channel, other.number);
    }
  };

  struct Entry {
    Command command;
    std::uint64_t order = 0;
  };

  void keep(Key key, const Command& command) { entries_[key] = {command, ++lastOrder_}; }
  void noteMidi(const MidiMessage& message, SourceId source);
  void noteData(const MidiMessage& message);
  void resetControllers(int channel);
  void configureZone(int master, int members);
  bool isMember(int channel) const;

  std::map<Key, Entry> entries_;
  std::uint64_t lastOrder_ = 0;
  std::map<int, int> chosenRpns_;  // by channel
  int lowerMembers_ = 0;           // of the MPE zones
  int upperMembers_ = 0;
};

}  // namespace descant
