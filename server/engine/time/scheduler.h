// The audio thread's entry: takes commands from the Mailbox, applies each on its frame, and fills
// periods of any length from the engine's fixed ticks. See EngineHandle for what the calls mean.
#pragma once

#include "engine/commands/mailbox.h"
#include "engine/engine.h"
#include "engine/midi/midi_gate.h"
#include "engine/time/event_queue.h"

namespace descant {

class Scheduler {
 public:
  Scheduler(const EngineSettings& settings, Mailbox& mailbox);
  ~Scheduler();

  // Allocates if more than the usual number are waiting.
  void admit(const Command& command);

  void receiveMidi(std::uint32_t offset, const MidiMessage& message, std::uint32_t period);
  void receiveSysex(std::uint32_t offset, std::span<const std::uint8_t> piece,
                    std::uint32_t period);
  void render(std::span<float* const> channels, std::size_t frames);
  Frame position() const { return now() - static_cast<Frame>(unread_); }
  std::span<const MidiOutReport> midiOutput() const {
    return engine_.midiOutput().before(position());
  }
  void skip(Frame frames);
  void shed(std::size_t voices);
  RenderThreads& threads() { return engine_.parts().threads(); }
  void keepResident() { engine_.parts().keepResident(); }
  CombLines& combLines() { return engine_.parts().combLines(); }
  bool isSilent() const { return engine_.isSilent() && waiting_.size() == 0; }

 private:
  using Entry = EventQueue::Entry;

  Frame now() const { return engine_.parts().tickStart() + skipped(); }
  Frame skipped() const { return engine_.parts().skipped(); }
  Command shortenedByDropout(Command command) const;
  void collectCommands();
  Stamp jackStampOf(std::uint32_t offset, std::uint32_t period) const;
  void renderTick();
  void dispatch(const Entry& entry, Frame frame);
  void dispatchJackSysex(const JackSysex& sysex, Frame frame);
  void dispatchJackMidi(const MidiMessage& message, Frame frame);
  void playJackMidi(const MidiMessage& message, Frame frame);

  Mailbox& mailbox_;
  Engine engine_;
  const std::size_t tick_;
  MidiGate gate_;
  EventQueue waiting_;
  std::uint64_t lastOrder_ = 0;
  std::uint64_t lastPanic_ = 0;  // its order
  std::uint64_t lastMark_ = 0;
  Frame lastLateFrame_ = kAtOnce;
  Frame dropoutStart_ = 0, dropoutEnd_ = 0;  // the frames that the last one lost
  Frame lostMidiAt_ = kNever;
  Frame renderedTo_ = 0;  // position() after the last render()
  std::uint32_t lostSysexBytes_ = 0;
  std::size_t unread_ = 0;  // frames at the end of the engine's outputs
};

}  // namespace descant
