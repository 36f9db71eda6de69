// Remembers where MIDI's controllers, RPNs and SysEx settings were left, to bring a new engine
// there, as after a restart of JACK. Keys, pedals, bends and pressure are left out: they belong to
// notes, and no note lasts that long.
#pragma once

#include <map>
#include <memory>
#include <tuple>

#include "engine/commands/command.h"
#include "protocol/midi/mpe_zones.h"
#include "protocol/midi/rpn.h"
#include "protocol/midi/sysex_settings.h"
#include "protocol/tuning/scala.h"

namespace descant {

class EngineHandle;

class MidiMemory {
 public:
  void note(const MidiMessage& message, const MpeZones& zones);
  void note(const MidiSetting& setting);
  void note(const KeyTunings& tunings);

  // For when something else has taken the place of what MIDI set in a part.
  void forgetAll(std::size_t part);
  void forgetController(std::size_t part, std::uint8_t number);
  void forgetBendRange(std::size_t part);
  // What a channel sent before it joined or left a zone would mean something else now.
  void forgetMembers(const MpeZones& before, const MpeZones& after, int master);

  MidiChannels songChannels() const { return songChannels_; }
  bool hasHeard(int channel, std::uint8_t controller, std::size_t part) const;
  const Rpns& rpnsOf(int channel) const { return rpns_[channel]; }
  // Null if none of its keys has been tuned.
  const KeyPitches* tuningProgram(int program) const;
  bool hasRoomFor(const KeyTunings& tunings) const {
    return tunings_.size() < kMaxTuningPrograms || tunings_.contains(tunings.program);
  }

  // For an engine that has heard no MIDI.
  void replay(EngineHandle& engine) const;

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

  void keep(Key key, int value);
  void keepRpn(int channel, int number);
  void reset(const MidiSetting& setting);
  template <class Predicate>
  void forget(std::size_t part, Predicate matches);

  std::map<Key, Entry> entries_;
  std::uint64_t lastOrder_ = 0;
  std::array<Rpns, kMidiChannels> rpns_;
  MidiChannels songChannels_, drums_;
  std::map<std::pair<MidiSetting::Kind, int>, MidiSetting> settings_;  // by channel, or -1
  std::map<int, std::shared_ptr<const KeyPitches>> tunings_;           // by program
};

}  // namespace descant
