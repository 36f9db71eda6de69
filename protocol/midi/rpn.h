// MIDI's registered parameters, and which one a channel's data entry goes to.
#pragma once

#include <cstdint>

#include "protocol/midi/midi_controllers.h"

namespace descant {

namespace rpn {
inline constexpr int kBendRange = 0;
inline constexpr int kFineTuning = 1;
inline constexpr int kCoarseTuning = 2;
inline constexpr int kMpeZone = 6;
inline constexpr int kNull = 0x3FFF;
}  // namespace rpn

class RpnSelector {
 public:
  enum class Entry : std::uint8_t {
    None,
    Value,    // for the bend range or a tuning, coarse or fine
    MpeZone,  // a number of member channels
  };

  // Takes each of the channel's controllers, and says what it enters for chosen().
  constexpr Entry feed(std::uint8_t number, std::uint8_t value) {
    if (number == cc::kRpn) chosen_ = value << 7 | (chosen_ & 127);
    if (number == cc::kRpnFine) chosen_ = (chosen_ & ~127) | value;
    if (number == cc::kNrpn || number == cc::kNrpnFine) chosen_ = rpn::kNull;
    if (number == cc::kData && chosen_ == rpn::kMpeZone) return Entry::MpeZone;
    const bool isData = number == cc::kData || number == cc::kDataFine;
    return isData && chosen_ <= rpn::kCoarseTuning ? Entry::Value : Entry::None;
  }

  constexpr int chosen() const { return chosen_; }

 private:
  int chosen_ = rpn::kNull;
};

}  // namespace descant
