// What passes between the control thread and the audio thread. All of it is trivially copyable.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <limits>
#include <variant>

#include "engine/units.h"
#include "protocol/midi/midi_setting.h"
#include "protocol/parameters/parameter_id.h"

namespace descant {

class Effect;
class Patch;
class PatchSlot;
class Tuning;
struct NoteExtras;
enum class OrbitEffect : std::uint8_t;

inline constexpr float kUntilReleased = std::numeric_limits<float>::infinity();

struct NoteOn {
  float note = 60;       // a key of the part's tuning, maybe fractional; what NoteOff names
  float velocity = 100;  // above 0, up to 127
  float seconds = kUntilReleased;
  float hertz = 0;              // if above 0, the pitch, whatever the note and the tuning
  float gain = 1;               // beside velocity and voice/level
  std::uint8_t chokeGroup = 0;  // silences the part's other notes of that group; 0 is none
};

// A continuous per-voice parameter, for one note.
struct Override {
  ParamId id = 0;
  float value = 0;
};

struct NoteOff {
  float note = 60;
};

enum class Expression : std::uint8_t { Bend, Pressure, Timbre };  // semitones, 0..1, 0..1

struct NoteExpression {
  float note = 60;
  Expression kind = Expression::Bend;
  float value = 0;
};

struct Sustain {
  bool down = false;
};

struct Bend {
  float value = 0;  // -1..1
};

// Releases the part's notes, pedal or not.
struct NotesOff {};

// The controllers that are mapped to parameters. Such a one is only a dock source in the part: 7 no
// longer sets the volume. Pedals and channel mode messages cannot be claimed.
struct ClaimControllers {
  std::bitset<128> numbers;  // all that are claimed from now on
};

// Asks for a DockReport of each docked parameter, and then a QueryReport.
struct QueryDocks {
  std::uint32_t query = 0;
};

// ---- These ignore the command's part, as does a MidiSetting.

// Any channel message, the clock, or a reset. The engine leaves program changes, bank selects and
// sends to the control thread.
struct Midi {
  MidiMessage message;
  std::bitset<kParts> skipped{};  // parts that do not hear it, whatever their channel
};

// Releases the notes and lifts the pedals that the command's sender holds, and centres its bends.
// A note that was given a length plays on.
struct ReleaseSender {};

// Also cancels the notes, pedals and MIDI that were sent before it for a later frame. Changes to
// parameters and patches still happen, since the model already has them.
struct Panic {};

// Where a sequencer is in its piece. The beat jumps there, unless it is near.
struct FollowBeat {
  double position = 0;  // beats
};

// The same for a peer whose clock is exact. A beat that is near is steered there.
struct LockBeat {
  double position = 0;
  Frame frame = 0;  // at which it is there, in case this command is late
};

struct MoveTransport {
  enum class Kind : std::uint8_t {
    Locate,    // to `position`
    Stop,      // holds the position
    Continue,  // from the held position
    Run,       // from wherever the beat is
  };
  Kind kind = Kind::Locate;
  double position = 0;
};

// Asks for a QueryReport.
struct QueryTransport {
  std::uint32_t query = 0;
};

// For the MIDI output.
struct SendMidi {
  MidiMessage message;
};

// One of the values that events may follow; see EventValue.
struct SetControlBus {
  std::uint8_t bus = 0;
  float value = 0;
};

// After a program change or SysEx from JACK, the engine holds back those channels' MIDI until this
// comes, so that the next note has the new sound. It gives up after a quarter of a second.
struct ResumeChannels {
  MidiChannels channels;
};

// The Scheduler's own: SysEx from JACK, which is reported in its turn among the other messages.
struct JackSysex {
  MidiChannels held;
  std::uint32_t size = 0;
};

// ---- The rest are made only by EngineHandle, which keeps alive what they point to.

struct SetParameter {
  ParamId id = 0;
  float value = 0;
  float seconds = 0;
  Effect* effect = nullptr;  // for an effect's type
};

struct LoadPatch {
  const Patch* patch = nullptr;
  std::array<Effect*, kEffectSlots> effects{};
};

struct EditPatch {
  const PatchSlot* slot = nullptr;
};

struct SetTuning {
  const Tuning* tuning = nullptr;
};

// A program of the MIDI Tuning Standard. Keys that it leaves alone are NaN.
struct SetKeyTunings {
  const Tuning* tuning = nullptr;
  int program = 0;  // as KeyTunings has it
  bool movesNotes = false;
};
inline constexpr std::size_t kMaxTuningPrograms = 128;

// This and Override are for the NoteOn that follows them.
struct NoteAttachment {
  const Patch* patch = nullptr;  // its note patch
  NoteExtras* extras = nullptr;
};

struct InstallOrbitEffect {
  OrbitEffect kind{};
  Effect* effect = nullptr;
};

struct Marker {
  std::uint64_t number = 0;
};

using Action =
    std::variant<NoteOn, Override, NoteOff, NoteExpression, Sustain, Bend, NotesOff,
                 ClaimControllers, QueryDocks, Midi, MidiSetting, ReleaseSender, Panic, FollowBeat,
                 LockBeat, MoveTransport, QueryTransport, SendMidi, SetControlBus, ResumeChannels,
                 JackSysex, SetParameter, LoadPatch, EditPatch, SetTuning, SetKeyTunings,
                 NoteAttachment, InstallOrbitEffect, Marker>;

// Any frame that has passed means the same.
inline constexpr Frame kAtOnce = 0;

// When, for which part, and from whom.
struct Stamp {
  Frame frame = kAtOnce;
  std::uint8_t part = 0;
  SenderId sender = kAnonymousSender;
};

struct Command {
  Stamp stamp;
  Action action;
};

}  // namespace descant
