// Plays MIDI on the parts that listen to it, the same whichever way it came in. Audio thread.
#pragma once

#include <bitset>

#include "engine/parts/parts.h"
#include "protocol/midi/mpe_zones.h"
#include "protocol/midi/rpn.h"

namespace descant {

struct Mailbox;

class MidiInput {
 public:
  MidiInput(Parts& parts, Mailbox& mailbox);

  void receive(const Midi& midi, SenderId sender, Frame now);
  void releaseSender(SenderId sender);

  // One of midi/... of a part.
  void setParameter(std::size_t part, ParamId id, float value, Frame now);
  void claim(std::size_t index, const ClaimControllers& claim, Frame now);

  // A bend range that came by MIDI outlasts presets, until somebody sets the parameter.
  void afterLoad(std::size_t part, Frame now);
  void afterSet(std::size_t part, const SetParameter& change);

 private:
  static constexpr float kMemberBendRange = 48;  // semitones

  // What one part hears, and what MIDI has set in it.
  struct Listener {
    int channel = 0;  // from 0; -1 is none
    int lowestKey = 0, highestKey = 127;
    int lowestVelocity = 1, highestVelocity = 127;
    float transposition = 0;
    std::bitset<128> claimed;
    float volume = 1, expression = 1;  // 0..1
    std::optional<float> bendRange;
    std::optional<float> portamentoTime;
    std::optional<bool> isPortamentoOn;
  };

  struct Channel {
    RpnSelector rpn;
    float memberBendRange = kMemberBendRange;        // of a zone's master
    std::array<int, 3> data = {2 << 7, 8192, 8192};  // of the first RPNs, in 14 bits
    float bend = 0, pressure = 0, timbre = 0;        // of an MPE member's notes
    SenderId expressedBy = kAnonymousSender;
  };

  // One message, as one part hears it.
  struct Event {
    MidiMessage message;
    SenderId sender;
    std::size_t index;
    Part& part;
    Listener& listener;
    bool isFromMember;  // of an MPE zone
  };

  template <class Function>
  void forEachListener(int channel, const Midi& midi, Frame now, Function function);

  void play(const Event& event);
  void noteOn(const Event& event);
  void expressChannel(const Event& event, Expression kind);
  void control(const Event& event);
  void controlMode(const Event& event);
  void resetControllers(Part& part, Listener& listener);
  void undoController(Part& part, Listener& listener, std::size_t number);
  void updateVolume(Part& part, const Listener& listener);
  void updatePortamento(Part& part, const Listener& listener);
  void setAndReport(std::size_t index, Part& part, ParamId id, float value);
  void reset(Frame now);
  void resetPart(std::size_t index, Frame now);
  void releaseChannel(std::size_t index, Frame now);

  void enterData(const Midi& midi, Frame now);
  void applyRpn(const Midi& midi, Frame now);
  void configureZone(const Midi& midi, Frame now);

  Parts& parts_;
  Mailbox& mailbox_;
  std::array<Listener, kParts> listeners_;
  std::array<Channel, kMidiChannels> channels_;
  MpeZones zones_;
};

template <class Function>
void MidiInput::forEachListener(int channel, const Midi& midi, Frame now, Function function) {
  for (std::size_t n = 0; n < kParts; ++n) {
    if (listeners_[n].channel == channel && !midi.skipped[n]) function(n, parts_.part(n, now));
  }
}

}  // namespace descant
