// Turns MIDI into steps as it arrives, since a program's preset must be fetched before its time.
// So it follows what decides the sound that a program names: banks, resets and drum parts.
// Control thread.
#pragma once

#include <memory>

#include "control/controller.h"
#include "control/midi/midi_steps.h"
#include "protocol/midi/sysex.h"

namespace descant {

// The channels of a song that a client plays. Its resets touch no others.
struct Song {
  std::shared_ptr<Client> client;
  MidiChannels channels = kAllMidiChannels;
  MidiChannels drums = 1U << kMidiDrumChannel;
  bool loadsSounds = true;  // at a reset
};

class MidiReader {
 public:
  using IsMapped = std::function<bool(const MidiMessage& controller)>;

  MidiReader(const ControllerOptions& options, IsMapped isMapped)
      : options_(options), isMapped_(std::move(isMapped)) {}

  MidiSteps read(std::span<const std::uint8_t> bytes, const std::shared_ptr<Client>& client);

  MidiSteps startSong(const Song& song);
  MidiSteps resetSong(const std::shared_ptr<Client>& client, MidiChannels channels, bool isGs);
  // The client's song; or all of song mode, if it has started none.
  MidiSteps endSong(const std::shared_ptr<Client>& client);
  // Ends the song of a sender that has gone, if it has one.
  MidiSteps forget(SenderId sender);

 private:
  struct Channel {
    int bank = 0;
    bool isInSong = false;
    bool isAfterGsReset = false;
    bool isDrumPart = false;  // channel 10, or made one by SysEx
    bool playsDrums = false;
  };
  struct OpenSysex {
    std::shared_ptr<Client> sender;
    SysexAssembler assembler;
  };

  static std::array<Channel, kMidiChannels> atPowerOn();
  Song songOf(const std::shared_ptr<Client>& client) const;

  void takeMessage(const MidiMessage& message, MidiSteps& steps);
  void takeProgram(const MidiMessage& message, MidiSteps& steps);
  void takeSysexByte(std::uint8_t byte, const std::shared_ptr<Client>& client, MidiSteps& steps);
  void takeSysex(OscBlob sysex, const std::shared_ptr<Client>& client, MidiSteps& steps);
  void takeSetting(MidiSetting setting, const Song& song, MidiSteps& steps);

  const ControllerOptions& options_;
  IsMapped isMapped_;
  std::array<Channel, kMidiChannels> channels_ = atPowerOn();
  std::vector<Song> songs_;       // which share no channel
  std::vector<OpenSysex> sysex_;  // the oldest first
};

}  // namespace descant
