// MIDI controllers that set parameters: learning, mapping and following them.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "control/handlers/handlers.h"

namespace descant {

class MidiMap {
 public:
  explicit MidiMap(ControlServices& services) : services_(services) {}

  // /midi/learn, /midi/map and /midi/unmap.
  void addCommands();

  // Whether any part on its channel has mapped the controller.
  bool isMapped(const MidiMessage& message) const;
  // In each part on the controller's channel: learns it if asked to, and sets what it is mapped to.
  void move(RequestContext context, const MidiMessage& message);

 private:
  struct Learning {
    const Parameter* parameter;
    std::shared_ptr<Client> client;
    std::string prefix;
    // Once it has been mapped, and may yet turn out to be one of a pair.
    std::optional<std::uint8_t> controller;
    Frame frame = 0;
  };

  void learn(const OscRequest& request);
  void map(const OscRequest& request);
  void unmap(const OscRequest& request);

  void learnFrom(const RequestContext& context, std::uint8_t number);
  std::optional<float> valueAfter(const RequestContext& context, const Mapping& mapping,
                                  KnobMode mode, const MidiMessage& message);

  ControlServices& services_;
  std::array<std::optional<Learning>, kParts> learnings_;
  std::array<std::array<std::optional<int>, 128>, kMidiChannels> positions_;  // as last heard
  std::array<std::map<Mapping, float>, kParts> pickedUp_;  // the value that each knob last set
};

}  // namespace descant
