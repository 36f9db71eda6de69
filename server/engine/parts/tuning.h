// A part's tuning: the pitch of each key. Built on the control thread, and never changed.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "dsp/audio_ref.h"
#include "protocol/tuning/scala.h"

namespace descant {

class Tuning : public RefCounted {
 public:
  explicit Tuning(const KeyPitches& pitches) : pitches_(pitches) {}

  // As a twelve-tone MIDI number; NaN for an unmapped key. Between keys it is linear in cents.
  float pitchOf(float note) const {
    const auto& notes = pitches_.notes;
    const float last = static_cast<float>(notes.size() - 1);
    const float within = std::clamp(note, 0.F, last);
    const auto key = static_cast<std::size_t>(within);
    const double share = within - static_cast<float>(key);
    const bool isBetween = share > 0 && !std::isnan(notes[key + 1]);
    const double step = isBetween ? notes[key + 1] - notes[key] : 1;
    return static_cast<float>(notes[key] + share * step + (note - within));
  }

 private:
  KeyPitches pitches_;
};

// What MIDI's SysEx has tuned for one channel. A key that it covers ignores the part's tuning.
struct MidiTuning {
  // NaN for a key that it leaves alone.
  float pitchOf(float note) const {
    const float key = std::round(note);
    float pitch = keys && key >= 0 && key < 128 ? keys->pitchOf(key) + (note - key) : NAN;
    if (!octave) return pitch;
    if (std::isnan(pitch)) pitch = note;
    const auto degree = static_cast<std::size_t>(key - 12 * std::floor(key / 12)) % 12;
    return pitch + static_cast<float>((*octave)[degree]) / 100;
  }

  AudioRef<const Tuning> keys;
  std::optional<std::array<std::int8_t, 12>> octave;  // cents, from C up
};

}  // namespace descant
