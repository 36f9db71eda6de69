// The state that clients can ask for. Control thread.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "control/model/midi_memory.h"
#include "control/model/preset.h"
#include "protocol/midi/knob.h"
#include "protocol/tuning/scala.h"

namespace descant {

class Client;

struct PartTuning {
  std::vector<std::string> files;  // the scale, and the key map if there is one
  KeyPitches pitches;
};

using Mapping = std::pair<std::uint8_t, ParamId>;  // a controller, and what it sets

struct PartModel {
  std::string presetName = "init";  // as last loaded or saved
  Preset sound;
  std::array<float, kPartParams - kSoundParams> settings{};  // MIDI input and the mixer strip
  std::optional<PartTuning> tuning;
  std::map<Mapping, KnobMode> controllers;
  // The sends that MIDI has set and the reverbs that a song has turned off, as they were before.
  std::map<ParamId, float> replacedByMidi;
  std::set<std::string> definedSinceLoad;  // waves, which are newer than the sound's private ones
  mutable std::shared_ptr<const Patch> compiled;  // of `sound`; null until somebody needs it

  // The same object until the sound changes.
  const std::shared_ptr<const Patch>& patch() const;
  Preset& editSound() {
    compiled = nullptr;
    return sound;
  }
  // A hash of what a preset file would hold of the sound's edits.
  std::size_t fingerprint() const;
  bool isEdited() const;
  // With the reverbs that a song has turned off.
  Preset soundToSave() const;
  // Those that are mapped, with the second of each fine pair.
  std::bitset<128> claimedControllers() const;
  // Whether the sound has a private wave of that name, newer than any defined one.
  bool prefersPrivateWave(const std::string& name) const;
};

// The names of the sets, and how many files each has.
using SampleCounts = std::vector<std::pair<std::string, std::int32_t>>;

// As /sample/list; in several messages if one packet cannot hold them.
std::vector<OscMessage> sampleListMessages(const SampleCounts& counts);

// Parts count from 0. The part is ignored for a parameter of the whole server.
struct Model {
  Model();

  std::array<PartModel, kParts> parts;
  std::array<float, kAllParams - kPartParams> serverValues{};
  NamedWaves definedWaves;
  std::string setupName;                 // as last loaded or saved
  MidiMemory midi;                       // in no file
  std::vector<std::string> presetNames;  // as of the last look at the folders
  std::vector<std::string> waveFiles;
  std::vector<std::string> setupNames;
  SampleCounts sampleCounts;

  float number(std::size_t part, ParamId id) const;
  void setNumber(std::size_t part, ParamId id, float value);

  // The part's MIDI channel from 0, or -1 for none.
  int channelOf(std::size_t part) const;
  MpeZones mpeZones() const;

  // As a query answers: f for a continuous value, i for a whole one or a toggle, s for a choice or
  // a name, (s f)... for a sequence, and f... for levels.
  std::vector<OscValue> value(std::size_t part, const Parameter& parameter) const;

  // 0..1. Only for a parameter that is a number.
  float normalValue(std::size_t part, const Parameter& parameter) const;

  // The messages that would rebuild the part's docks, or one of them. Their addresses start with
  // `prefix`: "" or "/part/3".
  std::vector<OscMessage> dockMessages(std::size_t part, std::string_view prefix,
                                       std::optional<ParamId> only = {}) const;

  // Built-in, defined, files, and factory tables.
  std::vector<std::string> waveNames() const;
};

// A named arrangement, ready to be loaded.
struct Setup {
  std::unique_ptr<const Model> model;
  std::set<ParamId> keptValues;  // of the tempo and the master: those that it leaves as they are
  std::vector<std::string> warnings;
};
using SetupPointer = std::shared_ptr<const Setup>;

// Is told of each change on the frame that it takes effect. `by` is who made it, or null.
class ModelListener {
 public:
  virtual ~ModelListener() = default;

  // The part is 0 for a parameter of the whole server.
  virtual void parameterChanged(std::size_t /*part*/, const Parameter&, const Client* /*by*/) {}

  // `change` is the /part/N/dock/... message that did it, in its plain form.
  virtual void dockChanged(std::size_t /*part*/, const OscMessage& /*change*/,
                           const Client* /*by*/) {}

  // A preset was loaded: its name, every parameter of the sound and every dock may differ.
  virtual void soundChanged(std::size_t /*part*/) {}

  // The sound was saved under a name.
  virtual void presetNameChanged(std::size_t /*part*/) {}

  virtual void tuningChanged(std::size_t /*part*/) {}
  virtual void controllerMapChanged(std::size_t /*part*/) {}

  // What was sent through the MIDI output so far may have reached nobody.
  virtual void midiOutputConnected() {}
  virtual void presetListChanged() {}
  virtual void waveListChanged() {}
  virtual void setupNameChanged() {}
  virtual void setupListChanged() {}
  virtual void sampleListChanged() {}

  // A /warning for everyone. `told` has had it already, or is null.
  virtual void warningGiven(const OscMessage& /*warning*/, const Client* /*told*/) {}
};

}  // namespace descant
