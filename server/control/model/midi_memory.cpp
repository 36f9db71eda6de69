#include "control/model/midi_memory.h"

#include <algorithm>

namespace descant {
namespace {

Midi controllerMessage(int channel, std::uint8_t number, int value) {
  const auto status = static_cast<std::uint8_t>(static_cast<int>(MidiKind::Controller) | channel);
  return {{status, number, static_cast<std::uint8_t>(value)}};
}

void appendRpnChoice(std::vector<Midi>& messages, int channel, int number) {
  messages.push_back(controllerMessage(channel, cc::kRpn, number >> 7));
  messages.push_back(controllerMessage(channel, cc::kRpnFine, number & 127));
}

}  // namespace

void MidiMemory::note(const MidiMessage& message) {
  if (message.status == kMidiReset) *this = {};
  if (message.kind() != MidiKind::Controller) return;
  const std::uint8_t number = message.data1;
  if (number == cc::kResetControllers) return resetControllers(message.channel());
  if (cc::isForRpn(number)) return noteData(message);
  if (cc::isPedal(number) || number >= cc::kSoundOff) return;

  const Key key{message.channel(), number};
  keep(key, message);
  // Portamento that is off lasts only until the next preset, whose glide it must not take away.
  if (number == cc::kPortamento && message.data2 < 64) entries_.erase(key);
}

void MidiMemory::noteData(const MidiMessage& message) {
  const int channel = message.channel();
  RpnSelector& selector = rpns_[channel];
  const RpnSelector::Entry entry = selector.feed(message.data1, message.data2);
  if (entry == RpnSelector::Entry::MpeZone) configureZone(channel, message.data2);
  if (entry == RpnSelector::Entry::Value)
    keep({channel, message.data1, selector.chosen()}, message);
}

void MidiMemory::resetControllers(int channel) {
  for (const auto number : cc::kZeroedByReset) entries_.erase({channel, number});
  entries_.erase({channel, cc::kExpression});
  rpns_.erase(channel);
}

// What a channel sent before it joined or left a zone would mean something else now.
void MidiMemory::configureZone(int master, int members) {
  if (!MpeZones::canBeMaster(master)) return;
  const int before = zones_.membersOf(master);
  zones_.configure(master, members);
  std::erase_if(entries_, [&](const auto& entry) {
    const int distance = std::abs(entry.first.channel - master);
    return distance > 0 && distance <= std::max(before, zones_.membersOf(master));
  });
}

template <class Predicate>
void MidiMemory::forget(std::size_t part, Predicate matches) {
  for (auto& [key, entry] : entries_) {
    if (matches(key)) entry.midi.skipped.set(part);
  }
}

void MidiMemory::forgetAll(std::size_t part) {
  forget(part, [](const Key&) { return true; });
}

void MidiMemory::forgetController(std::size_t part, std::uint8_t number) {
  forget(part, [&](const Key& key) { return key.controller == number; });
}

void MidiMemory::forgetBendRange(std::size_t part) {
  forget(part, [](const Key& key) { return key.rpn == rpn::kBendRange; });
}

std::vector<Midi> MidiMemory::replay() const {
  std::vector<Midi> messages;
  for (const int master : MpeZones::kMasters) {
    const int members = zones_.membersOf(master);
    if (members == 0) continue;
    appendRpnChoice(messages, master, rpn::kMpeZone);
    messages.push_back(controllerMessage(master, cc::kData, members));
    appendRpnChoice(messages, master, rpn::kNull);
  }
  std::vector<std::pair<Key, Entry>> inOrder(entries_.begin(), entries_.end());
  std::ranges::sort(inOrder, {}, [](const auto& entry) { return entry.second.order; });
  for (const auto& [key, entry] : inOrder) {
    const bool isRpn = key.rpn != rpn::kNull;
    if (isRpn) appendRpnChoice(messages, key.channel, key.rpn);
    messages.push_back(entry.midi);
    if (isRpn) appendRpnChoice(messages, key.channel, rpn::kNull);
  }
  for (const auto& [channel, selector] : rpns_)
    appendRpnChoice(messages, channel, selector.chosen());
  return messages;
}

}  // namespace descant
