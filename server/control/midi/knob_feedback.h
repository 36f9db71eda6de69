// Sends mapped controllers back when their parameters change, so that motor faders and LED rings
// follow. Control thread.
#pragma once

#include <deque>

#include "control/handlers/handlers.h"

namespace descant {

class KnobFeedback : public ModelListener {
 public:
  explicit KnobFeedback(ControlServices& services) : services_(services) {
    services_.changes.addListener(this);
  }

  // Takes each controller that comes in. False for one of ours that has come back.
  bool hear(const MidiMessage& message);

  void parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) override;
  void soundChanged(std::size_t part) override { showPart(part); }
  void controllerMapChanged(std::size_t part) override { showPart(part); }
  void midiOutputConnected() override;

 private:
  struct Sent {
    MidiMessage message;
    Frame frame;
  };
  // Each controller of a channel: the position that the surface is known to show, and what it has
  // sent itself since.
  struct Positions {
    std::array<std::optional<int>, 128> sent, heard;
  };

  bool isOn() const;
  void showPart(std::size_t part, std::optional<ParamId> only = {});
  void show(int channel, const Mapping& mapping, KnobMode mode, float value);
  void send(int channel, int controller, int value);

  ControlServices& services_;
  std::array<Positions, kMidiChannels> positions_;
  std::deque<Sent> recent_;
};

}  // namespace descant
