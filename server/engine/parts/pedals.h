// Who holds a part's sustain and sostenuto pedals down.
#pragma once

#include <bitset>
#include <cstdint>

#include "engine/units.h"

namespace descant {

enum class Pedal : std::uint8_t { Sustain, Sostenuto };

struct Pedals {
  bool hold(bool isInSostenuto) const {
    return sustain.any() || (isInSostenuto && sostenuto.any());
  }

  std::bitset<kSenders> sustain, sostenuto;
};

}  // namespace descant
