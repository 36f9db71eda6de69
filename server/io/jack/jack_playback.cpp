#include "io/jack/jack_playback.h"

#include <fmt/core.h>
#include <jack/jack.h>

#include <array>
#include <memory>

#include "io/jack/jack_stream.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

// "hw:USB,0" and "hdmi:CARD=vc4hdmi,AES3=1" name a card. "hw:0" and "default" stay as they are.
std::string_view cardOfAlsaDevice(std::string_view device) {
  const std::size_t colon = device.find(':');
  if (colon == std::string_view::npos) return device;
  std::string_view card = device.substr(colon + 1);
  card = card.substr(0, card.find(','));
  if (card.starts_with("CARD=")) card = card.substr(card.find('=') + 1);
  const bool isName = card.find_first_not_of("0123456789") != std::string_view::npos &&
                      card.find_first_of("=:") == std::string_view::npos;
  return isName ? card : device;
}

std::vector<std::string> aliasesOf(const jack_port_t* port) {
  std::vector<char> first(jack_port_name_size() + 1);
  std::vector<char> second(first.size());
  const std::array<char*, 2> aliases{first.data(), second.data()};
  jack_port_get_aliases(port, aliases.data());
  return {first.data(), second.data()};
}

Playback playbackOfPort(jack_client_t* client, jack_port_t* port) {
  if (port == nullptr || (jack_port_flags(port) & JackPortIsPhysical) == 0) {
    return {.card = Playback::kUnknown};
  }
  const std::string card = cardOfPort(jack_port_name(port), aliasesOf(port));
  if (card == Playback::kNone) return {};
  jack_latency_range_t frames{};
  jack_port_get_latency_range(port, JackPlaybackLatency, &frames);
  return {card, static_cast<double>(frames.max) / jack_get_sample_rate(client)};
}

}  // namespace

std::string cardOfPort(std::string_view name, const std::vector<std::string>& aliases) {
  // jackd gives a port the alias DRIVER:DEVICE:inN.
  for (const std::string_view alias : aliases) {
    if (alias.starts_with("dummy_pcm:")) return Playback::kNone;
    if (!alias.starts_with("alsa_pcm:")) continue;
    const std::string_view rest = alias.substr(alias.find(':') + 1);
    const std::size_t end = rest.rfind(':');
    if (end != std::string_view::npos && end > 0) {
      return printable(cardOfAlsaDevice(rest.substr(0, end)));
    }
  }
  // PipeWire names the port's owner after the card.
  const std::string_view owner = name.substr(0, name.find(':'));
  return owner == "system" ? Playback::kUnknown : printable(owner);
}

Playback findPlayback(jack_client_t* client, const JackPorts& ports) {
  Playback found;
  for (const jack_port_t* port : ports.outputs) {
    const std::unique_ptr<const char*, void (*)(void*)> names(
        jack_port_get_all_connections(client, port), jack_free);
    for (const char** name = names.get(); name != nullptr && *name != nullptr; ++name) {
      Playback playback = playbackOfPort(client, jack_port_by_name(client, *name));
      if (playback.card == Playback::kNone) continue;
      if (playback.card != Playback::kUnknown) return playback;
      if (playback.latency >= found.latency) found = std::move(playback);
    }
  }
  return found;
}

std::string describe(const Playback& playback) {
  if (playback.card == Playback::kNone) return "the sound reaches no card";
  const std::string card =
      playback.card == Playback::kUnknown ? "an unknown card" : "the card " + playback.card;
  if (playback.latency == 0) return fmt::format("the sound goes to {}", card);
  return fmt::format("the sound goes to {}, with a latency of {:.1f} ms", card,
                     1000 * playback.latency);
}

}  // namespace descant
