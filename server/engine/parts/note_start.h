// A note on its way to a voice, and how keys are picked out afterwards.
#pragma once

#include <optional>
#include <span>

#include "engine/commands/command.h"
#include "engine/voice/voice.h"

namespace descant {

struct NoteStart {
  NoteOn note;
  SenderId sender = kAnonymousSender;
  std::uint8_t channel = kNoChannel;
  std::span<const Override> overrides = {};
  const Patch* notePatch = nullptr;
  float transposition = 0;  // in keys
  NoteExtras* extras = nullptr;

  // The key that sounds. The note is still released by its own number.
  float playedKey() const { return note.note + transposition; }
};

// Keys that match every field that is given.
struct KeyFilter {
  std::optional<float> note = {};
  std::optional<SenderId> sender = {};
  std::optional<std::uint8_t> channel = {};
  bool isUntimed = false;  // leaves out notes that will release themselves

  bool operator()(const Key& key) const;
};

}  // namespace descant
