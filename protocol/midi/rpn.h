// MIDI's registered parameters, as one channel's controllers choose and set them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "protocol/midi/midi_controllers.h"

namespace descant {

namespace rpn {
inline constexpr int kBendRange = 0;
inline constexpr int kFineTuning = 1;
inline constexpr int kCoarseTuning = 2;
inline constexpr int kTuningProgram = 3;
inline constexpr int kTuningBank = 4;
inline constexpr int kMpeZone = 6;
inline constexpr int kNull = 0x3FFF;
}  // namespace rpn

class Rpns {
 public:
  enum class Entry : std::uint8_t {
    None,
    Value,    // for chosen(), which is up to rpn::kTuningBank
    MpeZone,  // the controller's value is a number of member channels
  };

  // Takes each of the channel's controllers, and says what it has entered.
  constexpr Entry feed(std::uint8_t number, std::uint8_t value) {
    if (number == cc::kRpn) chosen_ = value << 7 | (chosen_ & 127);
    if (number == cc::kRpnFine) chosen_ = (chosen_ & ~127) | value;
    if (number == cc::kNrpn || number == cc::kNrpnFine || number == cc::kResetControllers) {
      chosen_ = rpn::kNull;
    }
    if (number == cc::kData && chosen_ == rpn::kMpeZone) return Entry::MpeZone;
    if (chosen_ > rpn::kTuningBank) return Entry::None;
    int& data = data_[chosen_];
    if (number == cc::kData) {
      data = value << 7;
    } else if (number == cc::kDataFine) {
      data = (data & ~127) | value;
    } else if (cc::stepsRpn(number)) {
      data = stepped(data, number == cc::kDataUp ? 1 : -1);
    } else {
      return Entry::None;
    }
    return Entry::Value;
  }

  constexpr int chosen() const { return chosen_; }
  constexpr int data(int number) const { return data_[number]; }  // 14 bits

  // Both in semitones.
  constexpr float bendRange() const {
    const int data = data_[rpn::kBendRange];
    return static_cast<float>(data >> 7) + static_cast<float>(data & 127) / 100;
  }
  constexpr float tuning() const {
    return static_cast<float>((data_[rpn::kCoarseTuning] >> 7) - 64) +
           static_cast<float>(data_[rpn::kFineTuning] - 8192) / 8192;
  }
  constexpr void setBendRange(float semitones) {
    data_[rpn::kBendRange] = ofCents(static_cast<int>(semitones * 200 + 1) / 2);
  }

  // 128 times the bank, plus the program.
  constexpr int tuningProgram() const {
    return (data_[rpn::kTuningBank] & ~127) | data_[rpn::kTuningProgram] >> 7;
  }

 private:
  static constexpr int ofCents(int cents) {
    cents = std::clamp(cents, 0, 12799);
    return (cents / 100) << 7 | cents % 100;
  }

  constexpr int stepped(int data, int steps) const {
    if (chosen_ == rpn::kBendRange) return ofCents((data >> 7) * 100 + (data & 127) + steps);
    if (chosen_ == rpn::kFineTuning) return std::clamp(data + steps, 0, 0x3FFF);
    return std::clamp((data >> 7) + steps, 0, 127) << 7;
  }

  int chosen_ = rpn::kNull;
  std::array<int, rpn::kTuningBank + 1> data_{2 << 7, 8192, 8192, 0, 0};
};

}  // namespace descant
