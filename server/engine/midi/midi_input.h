// Plays MIDI on the parts that listen to it, the same whichever way it came in. Audio thread.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <vector>

#include "engine/midi/midi_override.h"
#include "engine/parts/parts.h"
#include "protocol/midi/mpe_zones.h"
#include "protocol/midi/rpn.h"

namespace descant {

struct Mailbox;

class MidiInput {
 public:
  MidiInput(Parts& parts, Mailbox& mailbox);

  void receive(const Midi& midi, SenderId sender, Frame now);
  // Any but the master volume. A reset leaves the MPE zones to the control thread.
  void apply(const MidiSetting& setting, Frame now);
  void tuneKeys(const SetKeyTunings& tunings, Frame now);
  void releaseSender(SenderId sender);
  // Those of one sender, or all.
  void liftSoftAndLegato(std::optional<SenderId> sender, Frame now);

  // One of midi/... of a part.
  void setParameter(std::size_t part, ParamId id, float value, Frame now);
  // One of mpe/...
  void setZoneParameter(const SetParameter& change, Frame now);
  void claim(std::size_t index, const ClaimControllers& claim, Frame now);

  // For the sake of each MidiOverride.
  void afterLoad(std::size_t part, Frame now);
  void afterSet(std::size_t part, const SetParameter& change, Frame now);

 private:
  // What one part hears, and what MIDI has set in it.
  struct Listener {
    int channel = 0;  // from 0; -1 is none
    int lowestKey = 0, highestKey = 127;
    int lowestVelocity = 1, highestVelocity = 127;
    float transposition = 0;
    std::bitset<128> claimed;

    float volume = 1, expression = 1;  // 0..1
    float tuning = 0;                  // semitones, by RPN
    int tuningProgram = 0;
    bool isSoft = false;
    SenderId softBy = kAnonymousSender, legatoBy = kAnonymousSender;
    std::optional<float> portamentoTime;
    std::optional<bool> isPortamentoOn;
    std::optional<std::uint8_t> glideKey;  // for the next note
    MidiOverride bendRange{param::voice<"bend_range">()}, mode{param::voice<"mode">()};
  };

  struct Channel {
    Rpns rpns;
    bool isInSong = false;
    bool isDrums = false;  // as a song or SysEx has it
    float keyShift = 0;
    std::optional<std::array<std::int8_t, 12>> octaveTuning;
    float bend = 0, pressure = 0, timbre = 0;  // of an MPE member's notes
    SenderId expressedBy = kAnonymousSender;
  };

  struct TuningProgram {
    int number;
    AudioRef<const Tuning> keys;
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

  // `function` takes the part's index, and the part.
  template <class Function>
  void forEachListener(int channel, std::bitset<kParts> skipped, Frame now, Function function) {
    for (std::size_t n = 0; n < kParts; ++n) {
      if (listeners_[n].channel == channel && !skipped[n]) function(n, parts_.part(n, now));
    }
  }
  bool isInSong(const Listener& listener) const {
    return listener.channel >= 0 && channels_[listener.channel].isInSong;
  }

  // ---- Notes and expression: midi_input.cpp.
  void play(const Event& event);
  void noteOn(const Event& event);
  void expressChannel(const Event& event, Expression kind);

  // ---- Controllers: midi_controllers.cpp.
  void control(const Event& event);
  void controlMode(const Event& event);
  void resetControllers(Part& part, Listener& listener);
  void undoController(Part& part, Listener& listener, std::size_t number);
  void updateVolume(Part& part, const Listener& listener);
  void updatePortamento(Part& part, const Listener& listener);
  void setPan(Part& part, const Listener& listener, int value);
  static float portamentoSeconds(const Part& part, const Listener& listener);

  // ---- Registered parameters and MPE zones: midi_rpn.cpp.
  void enterData(const Midi& midi, Frame now);
  void applyBendRange(int channel, std::bitset<kParts> skipped, Frame now);
  void configureZone(int master, int members, Frame now);
  float& memberBendRange(int master) { return memberBendRanges_[master == 0 ? 0 : 1]; }

  // ---- Resets, tunings and the like: midi_settings.cpp.
  void resetChannels(const MidiSetting& reset, Frame now);
  void resetAll(Frame now);
  void resetPart(std::size_t index, Frame now);
  void releaseChannel(std::size_t index, Frame now);
  bool isDrums(std::size_t index) const;
  void updateTuning(std::size_t index, Frame now, bool movesNotes = false);
  MidiOverride::Target targetOf(std::size_t index, Frame now);

  Parts& parts_;
  Mailbox& mailbox_;
  std::array<Listener, kParts> listeners_;
  std::array<Channel, kMidiChannels> channels_;
  MpeZones zones_;
  std::array<float, 2> memberBendRanges_{};  // semitones
  float masterTuning_ = 0, masterKeyShift_ = 0;
  std::vector<TuningProgram> tuningPrograms_;
};

}  // namespace descant
