// The engine's public face, for the control thread and the audio thread. Offline, one thread is
// both.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "engine/commands/command.h"
#include "engine/commands/patch_slot.h"
#include "engine/commands/report.h"
#include "engine/events/note_extras.h"
#include "engine/mixer/meters.h"
#include "protocol/tuning/scala.h"

namespace descant {

struct Mailbox;
class Outbox;
class RenderThreads;
class Scheduler;

struct EngineStatus {
  std::size_t voices = 0;
  std::uint64_t late = 0;     // flushes whose frame had passed when they reached the engine
  std::uint64_t dropped = 0;  // reports and JACK MIDI messages that found no room
  std::uint64_t shed = 0;     // voices given up to shed()
};

// At first every part has the default Sound, and every other parameter its initial value, except
// that part n listens to MIDI channel n + 1, and that the buses have no effects.
class EngineHandle {
 public:
  explicit EngineHandle(const EngineSettings& settings);
  ~EngineHandle();  // once the audio thread has stopped calling

  const EngineSettings& settings() const { return settings_; }

  // ---- Control thread. Commands act in order of frame, and within a frame in order of sending.
  // None is ever lost. Send them no more than about 0.1 s ahead, as the engine holds few.

  void send(const Stamp& stamp, const Action& action);

  // With a `notePatch`, the note plays that instead of the part's sound, through the part's
  // effects.
  void play(const Stamp& stamp, const NoteOn& note, std::span<const Override> overrides = {},
            const std::shared_ptr<const Patch>& notePatch = nullptr,
            std::unique_ptr<NoteExtras> extras = nullptr);

  // Any parameter that is a number, within its range, the server's too. A continuous one may glide.
  // A change of lfo/N/retrigger also needs an edit(), as it changes the routing.
  void set(const Stamp& stamp, ParamId id, float value, float seconds = 0);

  // Swaps the part's whole sound. Ringing notes and effects finish with the old one.
  void load(const Stamp& stamp, const std::shared_ptr<const Patch>& patch);

  // Takes the waves, sequences, docks and kit of `patch`, for sounding notes too; not its values.
  // The result is for amend(), and must be let go of before the engine is destroyed.
  AudioRef<PatchSlot> edit(const Stamp& stamp, const std::shared_ptr<const Patch>& patch);
  // Gives an edit another patch. Without effect once it has acted.
  void amend(PatchSlot& edit, const std::shared_ptr<const Patch>& patch);

  void tune(const Stamp& stamp, const std::optional<KeyPitches>& pitches);
  // As SetKeyTunings.
  void tuneKeys(const Stamp& stamp, int program, const KeyPitches& pitches, bool movesNotes);

  // Sends a marker, and returns its number. hasPassed() is true once the commands sent before it,
  // for up to that frame, have acted, and all earlier markers have been passed.
  std::uint64_t mark(Frame frame = kAtOnce);
  bool hasPassed(std::uint64_t mark) const;

  // Hands over what was sent since the last flush, so that it acts together. What finds no room
  // waits in a backlog, for a later flush.
  void flush();
  std::size_t backlog() const;  // commands

  // As flush(), but leaves no backlog. Only for a thread that also calls render().
  void flushOffline();

  // Frees the patches, effects and tunings that the engine is done with. Call it now and then.
  void collect();

  std::optional<Report> nextReport();
  std::vector<std::uint8_t> takeSysex(const SysexReport& report);  // once for each
  Meters& meters();

  // ---- Any thread.

  // The first frame that a command can still act on. The engine works in ticks, so this may be up
  // to 31 frames past what render() has given out.
  Frame now() const;
  EngineStatus status() const;
  RenderThreads& threads();

  // ---- Audio thread.

  // For the next render(), `offset` frames into it. Offsets must not decrease.
  void receiveMidi(std::uint32_t offset, const MidiMessage& message, std::uint32_t period);
  void receiveSysex(std::uint32_t offset, std::span<const std::uint8_t> piece,
                    std::uint32_t period);

  // Overwrites the left and the right buffer of each output pair. The sound does not depend on how
  // it is cut into calls.
  void render(std::span<float* const> channels, std::size_t frames);
  void render(float* left, float* right, std::size_t frames) {
    render(std::array{left, right}, frames);
  }

  // The MIDI that leaves during the last render(), in order.
  std::span<const MidiOutReport> midiOutput() const;

  // The frame that the next render() starts on.
  Frame position() const;

  // Counts frames that a dropout has lost, so that what is scheduled, timed notes, glides and the
  // beat stay on time.
  void skip(Frame frames);

  // Fades out the quietest voices, to get out of an overload.
  void shed(std::size_t voices);

  // Whether nothing sounds and nothing waits, as of position(). Exact for any period.
  bool isSilent() const;

 private:
  void prepareEvent(std::uint8_t part, const Patch* notePatch, NoteExtras& extras);

  EngineSettings settings_;
  std::array<std::uint8_t, kParts> orbitEffects_{};  // a bit for each that has been made
  std::unique_ptr<Mailbox> mailbox_;
  std::unique_ptr<Outbox> outbox_;
  std::unique_ptr<Scheduler> scheduler_;
};

}  // namespace descant
