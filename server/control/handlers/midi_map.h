// MIDI controllers that set parameters: learning, mapping and following them.
#pragma once

#include "control/handlers/handlers.h"

namespace descant {

class MidiMap {
 public:
  explicit MidiMap(ControlServices& services) : services_(services) {}

  // /midi/learn, /midi/map and /midi/unmap.
  void addCommands();

  // In each part on the controller's channel: learns it if asked to, and sets what it is mapped to.
  void move(RequestContext context, const MidiMessage& message);

 private:
  struct PendingLearn {
    const Parameter* parameter;
    std::shared_ptr<Client> client;
    std::string prefix;
  };

  void learn(const OscRequest& request);
  void map(const OscRequest& request);
  void unmap(const OscRequest& request);

  ControlServices& services_;
  std::array<std::optional<PendingLearn>, kParts> pendingLearns_;
};

}  // namespace descant
