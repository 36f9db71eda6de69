// An event's keys, turned into what the engine plays. docs/clients/tidal.md has their meanings.
// Control thread. Everything may throw BadInput.
#pragma once

#include "control/dirt/dirt_event.h"
#include "control/dirt/dirt_sounds.h"
#include "engine/commands/command.h"
#include "protocol/parameters/parameters.h"

namespace descant {

inline constexpr double kLongestEvent = 3600;  // seconds

// An event, and what its keys are read by.
struct DirtKeys {
  bool isStrudel() const { return dialect == Dialect::Strudel; }
  double numberOr(std::string_view key, double otherwise) const {
    return event.number(key).value_or(otherwise);
  }

  const DirtEvent& event;
  Dialect dialect;
  double cps;
};

struct DirtNote {
  void set(ParamId id, double value);  // for this note alone

  NoteOn note;  // with no velocity, it is silent
  std::vector<Override> overrides;
  std::shared_ptr<const Patch> patch;  // null is the part's
  EventSettings settings;
  bool chokesOnlyItsSample = false;
};

// What samples and presets have in common: level, pan, `cut`, most effects, and the sends.
DirtNote commonNoteOf(const DirtKeys& keys);

// As a MIDI number, from any key but `freq`. With `takesN`, `n` counts too.
std::optional<double> pitchOf(const DirtKeys& keys, bool takesN);

// The logarithm to the base 2 of the Q that `key` gives a low-pass or a high-pass filter.
EventValue logQOf(const DirtKeys& keys, std::string_view key, bool isOfSample);

std::optional<Vowel> vowelOf(const DirtEvent& event);

// Sets the segments of envelope 1 that Strudel's keys name, as lines.
void takeAdsr(const DirtKeys& keys, DirtNote& voice);

// Whether the engine has anything to do for them.
bool changesSound(const EventSettings& settings);

}  // namespace descant
