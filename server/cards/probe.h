// Asks a sound card what it can do, and finds the settings with which jackd will play on it.
#pragma once

#include <optional>
#include <string>

#include "card.h"

namespace descant {

// The user's settings. What is left open is chosen to suit the card.
struct CardSettings {
  std::optional<unsigned> rate;     // hertz; as in jackd, a card without it takes its nearest
  std::optional<unsigned> period;   // frames; a card without it is refused
  std::optional<unsigned> periods;  // likewise
  unsigned minPeriod = 128;         // cards offer far shorter periods than a Pi can keep up with
};

// A way to play that the card has accepted.
struct CardSetup {
  std::string device;  // ALSA's name
  unsigned rate = 0;
  unsigned channels = 0;
  bool prefers16Bits = false;  // jackd's --shorts, its only choice of format
  std::string format;          // the one that jackd then takes
  unsigned period = 0;
  unsigned periods = 0;
};

// Returns nothing for a card that has no output. Throws BadInput, with the cause, for one that
// cannot play now or with these settings.
std::optional<CardSetup> probeCard(const Card& card, const CardSettings& settings);

}  // namespace descant
