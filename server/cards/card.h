// The machine's sound cards, in the order in which Descant prefers them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace descant {

// Best first. An internal card is an add-on board, or the sound chip of a PC.
enum class CardKind : std::uint8_t { Usb, Internal, Headphones, Hdmi };

struct Card {
  std::string id;    // in brackets in /proc/asound/cards
  std::string name;  // for people
  CardKind kind = CardKind::Internal;
};

// Also those that cannot play, such as a MIDI keyboard. Opens no audio device.
std::vector<Card> listCards();

}  // namespace descant
