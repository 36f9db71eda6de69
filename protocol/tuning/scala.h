// Scala tunings: a scale (.scl) and its keyboard mapping (.kbm).
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace descant {

inline constexpr std::size_t kMaxTuningBytes = std::size_t{1} << 20;

struct KeyPitches {
  // Each key as a fractional twelve-tone MIDI note, where 69 is 440 Hz. NaN for an unmapped key.
  std::array<double, 128> notes = {};
};

// Takes the files' bytes, in any encoding, or their decoded text. Without a mapping, key 60 is the
// scale's 1/1 at 261.626 Hz. Throws BadInput ("file:line: cause").
KeyPitches parseTuning(std::string_view sclText, std::string_view sclName,
                       std::optional<std::string_view> kbmText = std::nullopt,
                       std::string_view kbmName = {});

}  // namespace descant
