// A note on its way to a voice, and how keys are picked out afterwards.
#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "engine/commands/command.h"
#include "engine/voice/voice.h"

namespace descant {

// MIDI's portamento control: where one note glides from.
struct GlideSource {
  float note = 60;
  float seconds = 0;
};

struct NoteStart {
  NoteOn note;
  SenderId sender = kAnonymousSender;
  std::uint8_t channel = kNoChannel;
  std::span<const Override> overrides = {};
  const Patch* notePatch = nullptr;
  float transposition = 0;  // in keys
  NoteExtras* extras = nullptr;
  KeyExpression expression = {};
  std::optional<GlideSource> glide = {};
  std::optional<int> arpOctave = {};  // of an arpeggiator's note

  // The key that sounds. The note is still released by its own number.
  float playedKey() const { return note.note + transposition; }
};

// Keys that match every field that is given.
struct KeyFilter {
  std::optional<float> note = {};
  std::optional<SenderId> sender = {};
  std::optional<std::uint8_t> channel = {};
  bool isUntimed = false;  // leaves out notes that will release themselves

  bool operator()(const Key& key) const {
    constexpr float kSameNote = 0.005F;  // semitones: clients round what they send
    return (!note || std::abs(*note - key.note) < kSameNote) &&
           (!sender || *sender == key.sender) &&
           (!channel || *channel == key.channel || (note && key.channel == kNoChannel)) &&
           (!isUntimed || key.liftAt == kNever);
  }
};

}  // namespace descant
