#include "card.h"

#include <alsa/asoundlib.h>

#include <algorithm>
#include <optional>

#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr int kMaxCards = 32;  // ALSA's own limit

CardKind kindOf(const Card& card, std::string_view driver) {
  if (driver == "USB-Audio") return CardKind::Usb;
  if (lowercase(card.id + card.name).find("hdmi") != std::string::npos) return CardKind::Hdmi;
  if (card.id == "Headphones" || driver.starts_with("bcm2835_")) return CardKind::Headphones;
  return CardKind::Internal;
}

std::optional<Card> readCard(int number) {
  snd_ctl_t* control = nullptr;
  if (snd_ctl_open(&control, ("hw:" + std::to_string(number)).c_str(), 0) < 0) return {};
  snd_ctl_card_info_t* info = nullptr;
  snd_ctl_card_info_alloca(&info);
  const int result = snd_ctl_card_info(control, info);
  snd_ctl_close(control);
  if (result < 0) return {};
  Card card{.id = snd_ctl_card_info_get_id(info),
            .name = printable(snd_ctl_card_info_get_name(info))};
  card.kind = kindOf(card, snd_ctl_card_info_get_driver(info));
  return card;
}

}  // namespace

std::vector<Card> listCards() {
  std::vector<Card> cards;
  for (int number = 0; number < kMaxCards; ++number) {
    if (auto card = readCard(number)) cards.push_back(std::move(*card));
  }
  std::ranges::stable_sort(cards, {}, &Card::kind);
  return cards;
}

}  // namespace descant
