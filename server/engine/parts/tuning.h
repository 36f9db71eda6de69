// A part's tuning: the pitch of each key. Built on the control thread, and never changed.
#pragma once

#include <algorithm>
#include <cmath>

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

}  // namespace descant
