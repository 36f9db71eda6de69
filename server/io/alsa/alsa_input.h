// Plays what comes from the ALSA sequencer, and releases what a sender held when it goes. Control
// thread.
#pragma once

#include <map>
#include <memory>
#include <utility>

#include "io/alsa/alsa_output.h"
#include "io/jack/engine_link.h"

namespace descant {

class AlsaInput {
 public:
  // Throws BadInput if there is no sequencer.
  AlsaInput(EventLoop& loop, const Config& config, Controller& controller, EngineLink& link,
            const Playback& playback);

  void reconfigure(const MidiConfig& config);

  // The name of each port that is connected, and how many messages it has sent.
  std::vector<std::pair<std::string, std::uint64_t>> activity() const;

 private:
  using Address = std::pair<unsigned char, unsigned char>;  // client, port

  struct Sender {
    SenderId id = kAnonymousSender;
    double lastHeard = 0;
    double lastSensing = 0;
    int steadySensings = 0;
    std::uint64_t messages = 0;  // but for clock and sensing
  };

  void read();
  void play(const snd_seq_event_t& event, double time);
  void follow(const snd_seq_event_t& announcement);
  void forget(snd_seq_addr_t address);
  void forgetClient(unsigned char client);
  void recoverFromOverrun();
  void releaseSilentSenders();

  Controller& controller_;
  EngineLink& link_;
  MidiConfig config_;
  AlsaSequencer sequencer_;
  AlsaOutput output_;  // which shares the client
  MidiCoder decoder_ = newMidiCoder();
  std::map<Address, Sender> senders_;
  EventLoop::Watch watch_;
  EventLoop::Timer sensingTimer_;
};

}  // namespace descant
