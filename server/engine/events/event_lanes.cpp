#include "engine/events/event_lanes.h"

#include <cstring>

namespace descant {

void clearEventRows(Lane lane) {
  EventRows& rows = lane.group->event;
  const std::size_t i = lane.index;
  for (std::size_t at = i * sizeof(float); at < sizeof rows; at += sizeof(Row)) {
    std::memset(reinterpret_cast<std::byte*>(&rows) + at, 0, sizeof(float));
  }
  for (std::size_t n = 0; n < kVoiceEventKeys; ++n) {
    rows.values[n][i] = defaultOf(static_cast<EventKey>(n));
  }

  // The note's level moves from before the effects to after them.
  VoiceRows& voice = lane.rows();
  const float level = std::max(voice.gain[i] * voice.fade[i], 1e-9F);
  voice.leftGain[i] /= level;
  voice.rightGain[i] /= level;
  rows.direct[i] = level;
}

void loadEventRows(Lane lane, const ControlBuses& buses) {
  EventRows& rows = lane.group->event;
  const EventSettings* const event = lane.voice().event();
  const std::size_t i = lane.index;
  rows.given[i] = rows.onBuses[i] = 0;
  for (std::size_t n = 0; n < kVoiceEventKeys; ++n) {
    const auto key = static_cast<EventKey>(n);
    const std::optional<EventValue> value = event == nullptr ? std::nullopt : (*event)[key];
    rows.values[n][i] = value ? value->with(buses) : defaultOf(key);
    if (value) rows.given[i] |= bitOf(key);
    if (value && value->bus) rows.onBuses[i] |= bitOf(key);
  }
}

void dropEventDelays(Lane lane) {
  lane.group->event.given[lane.index] &=
      ~(bitOf(EventKey::PitchShift) | bitOf(EventKey::PhaserRate) | bitOf(EventKey::Squiz));
}

bool hasEventEffects(Lane lane) {
  constexpr std::uint32_t kEffects = bitOf(EventKey::Amp) - bitOf(EventKey::VowelResonance);
  return lane.voice().event() != nullptr && (lane.group->event.given[lane.index] & kEffects) != 0;
}

}  // namespace descant
