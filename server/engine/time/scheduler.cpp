#include "engine/time/scheduler.h"

#include <algorithm>

#include "engine/support/denormals.h"
#include "protocol/midi/sysex.h"
#include "protocol/midi/sysex_settings.h"

namespace descant {
namespace {

constexpr std::size_t kRoomForCommands = 2 * Mailbox::kCommands;
constexpr std::size_t kRoomForMidi = 2048;    // on top of that
constexpr double kLongestProgramWait = 0.25;  // seconds

template <class... Kinds>
bool isAnyOf(const Action& action) {
  return (std::holds_alternative<Kinds>(action) || ...);
}

bool isCancelledByPanic(const Action& action) {
  if (const auto* midi = std::get_if<Midi>(&action)) return !midi->message.isForTransport();
  return isAnyOf<NoteOn, Override, NoteAttachment, NoteOff, NoteExpression, Sustain, NotesOff>(
      action);
}

}  // namespace

Scheduler::Scheduler(const EngineSettings& settings, Mailbox& mailbox)
    : mailbox_(mailbox),
      engine_(settings, mailbox),
      tick_(static_cast<std::size_t>(engine_.parts().timing().tick)),
      waiting_(kRoomForCommands + kRoomForMidi) {}

Scheduler::~Scheduler() {
  mailbox_.commands.consume_all([](const Command& command) { dropReferences(command.action); });
  waiting_.takeBefore(kNever, [](const Entry& entry) { dropReferences(entry.command.action); });
}

void Scheduler::admit(const Command& command) {
  const Frame frame = command.stamp.frame;
  const bool isLate = frame != kAtOnce && frame < now() && !isAnyOf<Marker>(command.action);
  if (isLate && std::exchange(lastLateFrame_, frame) != frame) {
    mailbox_.late.fetch_add(1, std::memory_order_relaxed);
  }
  Entry entry{shortenedByDropout(command), ++lastOrder_};
  entry.command.stamp.frame = std::max(frame, now());
  waiting_.add(entry);
}

// A timed note whose start was lost begins late, but still ends on its frame.
Command Scheduler::shortenedByDropout(Command command) const {
  const Frame frame = command.stamp.frame;
  auto* note = std::get_if<NoteOn>(&command.action);
  if (note == nullptr || frame == kAtOnce || frame < dropoutStart_ || frame >= dropoutEnd_) {
    return command;
  }
  const double lost = static_cast<double>(now() - frame) / engine_.parts().timing().rate;
  note->seconds = std::max(0.F, note->seconds - static_cast<float>(lost));
  return command;
}

// All that is there or nothing, so that a flush stays whole.
void Scheduler::collectCommands() {
  const std::size_t count = mailbox_.commands.read_available();
  if (waiting_.size() + count > kRoomForCommands) return;
  for (std::size_t n = 0; n < count; ++n) {
    mailbox_.commands.consume_one([&](const Command& command) { admit(command); });
  }
}

// Where periods and ticks do not line up, the start of a period may be rendered already.
Stamp Scheduler::jackStampOf(std::uint32_t offset, std::uint32_t period) const {
  const std::size_t delay = period % tick_ == 0 ? unread_ : tick_;
  return {position() + static_cast<Frame>(offset + delay), 0, kJackMidiSender};
}

// One byte past the limit is enough for the control thread to refuse it.
void Scheduler::receiveSysex(std::uint32_t offset, std::span<const std::uint8_t> piece,
                             std::uint32_t period) {
  piece = piece.first(std::min(piece.size(), kMaxSysexBytes + 1));
  if (mailbox_.sysex.write_available() < piece.size() ||
      waiting_.size() >= kRoomForCommands + kRoomForMidi) {
    mailbox_.dropped.fetch_add(1, std::memory_order_relaxed);
    return;
  }
  mailbox_.sysex.push(piece.data(), piece.size());
  admit({jackStampOf(offset, period),
         JackSysex{channelsChangedBy(piece), static_cast<std::uint32_t>(piece.size())}});
}

void Scheduler::receiveMidi(std::uint32_t offset, const MidiMessage& message,
                            std::uint32_t period) {
  const Stamp stamp = jackStampOf(offset, period);
  if (waiting_.size() < kRoomForCommands + kRoomForMidi) return admit({stamp, Midi{message}});
  mailbox_.dropped.fetch_add(1, std::memory_order_relaxed);
  lostMidiAt_ = stamp.frame;
}

void Scheduler::render(std::span<float* const> channels, std::size_t frames) {
  DESCANT_ASSERT(channels.size() == 2 * engine_.outputs().size());
  const FlushDenormals flush;
  engine_.midiOutput().dropBefore(renderedTo_);
  collectCommands();
  for (std::size_t done = 0; done < frames;) {
    if (unread_ == 0) renderTick();
    const std::size_t count = std::min(frames - done, unread_);
    auto channel = channels.begin();
    for (const StereoTick& pair : engine_.outputs()) {
      std::copy_n(&pair.left[tick_ - unread_], count, *channel++ + done);
      std::copy_n(&pair.right[tick_ - unread_], count, *channel++ + done);
    }
    unread_ -= count;
    done += count;
  }
  renderedTo_ = position();
  mailbox_.voices.store(engine_.parts().voices(), std::memory_order_relaxed);
  mailbox_.now.store(now(), std::memory_order_release);
  mailbox_.passedMark.store(lastMark_, std::memory_order_release);
}

void Scheduler::renderTick() {
  const Frame start = engine_.parts().tickStart();
  const Frame end = now() + static_cast<Frame>(tick_);
  const auto play = [&](const MidiMessage& message) { playJackMidi(message, start); };
  engine_.beginTick();
  gate_.openDue(start, play);
  if (lostMidiAt_ < now()) {
    // What was lost may have been a note-off.
    lostMidiAt_ = kNever;
    dispatch({{{.sender = kJackMidiSender}, ReleaseSender()}, ++lastOrder_}, start);
  }
  waiting_.takeBefore(end, [&](const Entry& entry) {
    const Frame frame = entry.command.stamp.frame - skipped();
    frame >= start ? dispatch(entry, frame)
                   : dispatch({shortenedByDropout(entry.command), entry.order}, start);
    dropReferences(entry.command.action);
  });
  engine_.finishTick();
  unread_ = tick_;
}

void Scheduler::dispatch(const Entry& entry, Frame frame) {
  const auto& [stamp, action] = entry.command;
  if (entry.order < lastPanic_ && isCancelledByPanic(action)) return;
  const auto play = [&](const MidiMessage& message) { playJackMidi(message, frame); };
  const bool isFromJack = stamp.sender == kJackMidiSender;
  if (const auto* midi = std::get_if<Midi>(&action); midi != nullptr && isFromJack) {
    return dispatchJackMidi(midi->message, frame);
  }
  if (const auto* sysex = std::get_if<JackSysex>(&action)) return dispatchJackSysex(*sysex, frame);
  if (const auto* resume = std::get_if<ResumeChannels>(&action)) {
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      if (resume->channels[channel]) gate_.resume(channel, play);
    }
  }
  if (const auto* marker = std::get_if<Marker>(&action)) lastMark_ = marker->number;
  if (isAnyOf<Panic>(action)) lastPanic_ = std::max(lastPanic_, entry.order);
  if (isAnyOf<Panic>(action) || (isFromJack && isAnyOf<ReleaseSender>(action))) gate_.openAll(play);
  engine_.apply(entry.command, frame);
}

void Scheduler::dispatchJackSysex(const JackSysex& sysex, Frame frame) {
  if (!mailbox_.reports.push(SysexReport{sysex.size, lostSysexBytes_})) {
    mailbox_.dropped.fetch_add(1, std::memory_order_relaxed);
    lostSysexBytes_ += sysex.size;
    return;
  }
  lostSysexBytes_ = 0;
  // It may be a reset, which what came before it must not outlast.
  if (sysex.held.all()) gate_.empty([&](const MidiMessage& held) { playJackMidi(held, frame); });
  const Frame until = frame + engine_.parts().timing().frames(kLongestProgramWait);
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (sysex.held[channel]) gate_.shut(channel, until);
  }
}

void Scheduler::dispatchJackMidi(const MidiMessage& message, Frame frame) {
  const MidiKind kind = message.kind();
  if (kind == MidiKind::Controller || kind == MidiKind::Program || message.status == kMidiReset) {
    mailbox_.report(MidiReport{frame + skipped(), message});
  }
  if (gate_.isFull() || message.status == kMidiReset) {
    gate_.openAll([&](const MidiMessage& held) { playJackMidi(held, frame); });
  }
  if (kind == MidiKind::Program) {
    gate_.shut(message.channel(), frame + engine_.parts().timing().frames(kLongestProgramWait));
  } else if (kind == MidiKind::System || !gate_.keeps(message)) {
    playJackMidi(message, frame);
  }
}

void Scheduler::playJackMidi(const MidiMessage& message, Frame frame) {
  engine_.apply({{.sender = kJackMidiSender}, Midi{message}}, frame);
}

void Scheduler::skip(Frame frames) {
  if (frames <= 0) return;
  if (dropoutEnd_ != now()) dropoutStart_ = now();
  engine_.skip(frames);
  dropoutEnd_ = now();
  mailbox_.now.store(now(), std::memory_order_release);
}

void Scheduler::shed(std::size_t voices) {
  Parts& parts = engine_.parts();
  mailbox_.shed.fetch_add(parts.steal(voices, parts.tickStart()), std::memory_order_relaxed);
}

}  // namespace descant
