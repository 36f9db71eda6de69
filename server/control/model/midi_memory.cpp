#include "control/model/midi_memory.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "engine/engine_handle.h"

namespace descant {
namespace {

void chooseRpn(EngineHandle& engine, int channel, int number) {
  engine.send({}, Midi{controllerMessage(channel, cc::kRpn, number >> 7)});
  engine.send({}, Midi{controllerMessage(channel, cc::kRpnFine, number & 127)});
}

bool outlastsNotes(std::uint8_t controller) {
  if (controller == cc::kPortamento || controller == cc::kMono) return true;
  const bool isPedal = controller >= cc::kSustain && controller <= cc::kLegato;
  return !isPedal && controller != cc::kPortamentoControl && controller < cc::kSoundOff;
}

}  // namespace

void MidiMemory::keep(Key key, int value) {
  entries_[key] = {{controllerMessage(key.channel, key.controller, value)}, ++lastOrder_};
}

void MidiMemory::keepRpn(int channel, int number) {
  keep({channel, cc::kData, number}, rpns_[channel].data(number) >> 7);
  keep({channel, cc::kDataFine, number}, rpns_[channel].data(number) & 127);
}

void MidiMemory::note(const MidiMessage& message, const MpeZones& zones) {
  if (message.status == kMidiReset) *this = {};
  if (message.kind() != MidiKind::Controller) return;
  const int channel = message.channel();
  const std::uint8_t number = message.data1;

  Rpns& rpns = rpns_[channel];
  const Rpns::Entry entry = rpns.feed(number, message.data2);
  // The members' bend range is a parameter.
  const bool isMembersRange = rpns.chosen() == rpn::kBendRange && zones.isMember(channel);
  if (entry == Rpns::Entry::Value && !isMembersRange) keepRpn(channel, rpns.chosen());
  if (entry == Rpns::Entry::MpeZone && MpeZones::canBeMaster(channel)) {
    rpns.setBendRange(MpeZones::kMasterBendRange);
    keepRpn(channel, rpn::kBendRange);
  }

  if (number == cc::kResetControllers) {
    for (const auto zeroed : cc::kZeroedByReset) entries_.erase({channel, zeroed});
    entries_.erase({channel, cc::kExpression});
  }
  if (number == cc::kPoly) entries_.erase({channel, cc::kMono});
  if (outlastsNotes(number) && !cc::isForRpn(number)) keep({channel, number}, message.data2);
  // Portamento that is off lasts only until the next preset, whose glide it must not take away.
  if (number == cc::kPortamento && message.data2 < 64) entries_.erase({channel, number});
}

void MidiMemory::note(const MidiSetting& setting) {
  if (setting.resets()) return reset(setting);
  if (setting.isForMaster()) {
    settings_[{setting.kind, -1}] = setting;
    return;
  }
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (!setting.channels[channel]) continue;
    if (setting.kind == MidiSetting::Kind::BendRange) {
      rpns_[channel].setBendRange(setting.value);
      keepRpn(channel, rpn::kBendRange);
    } else {
      (settings_[{setting.kind, channel}] = setting).channels = 1U << channel;
    }
  }
}

void MidiMemory::reset(const MidiSetting& setting) {
  const auto isReset = [&](int channel) { return channel < 0 || setting.channels[channel]; };
  std::erase_if(entries_, [&](const auto& entry) { return isReset(entry.first.channel); });
  std::erase_if(settings_, [&](const auto& entry) { return isReset(entry.first.second); });
  tunings_.clear();
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (!isReset(channel)) continue;
    rpns_[channel] = {};
    songChannels_[channel] = setting.startsSong();
    drums_[channel] = setting.drums[channel];
  }
}

void MidiMemory::note(const KeyTunings& tunings) {
  if (!hasRoomFor(tunings)) return;
  KeyPitches keys;
  keys.notes.fill(std::numeric_limits<double>::quiet_NaN());
  if (const KeyPitches* known = tuningProgram(tunings.program)) keys = *known;
  for (const auto& [key, pitch] : tunings.pitches) keys.notes[key] = pitch;
  tunings_[tunings.program] = std::make_shared<KeyPitches>(keys);
}

const KeyPitches* MidiMemory::tuningProgram(int program) const {
  const auto found = tunings_.find(program);
  return found == tunings_.end() ? nullptr : found->second.get();
}

bool MidiMemory::hasHeard(int channel, std::uint8_t controller, std::size_t part) const {
  const auto found = entries_.find({channel, controller});
  return found != entries_.end() && !found->second.midi.skipped[part];
}

void MidiMemory::forgetMembers(const MpeZones& before, const MpeZones& after, int master) {
  std::erase_if(entries_, [&](const auto& entry) {
    const int channel = entry.first.channel;
    return channel != master &&
           (before.contains(master, channel) || after.contains(master, channel));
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

void MidiMemory::replay(EngineHandle& engine) const {
  if (songChannels_.any()) engine.send({}, MidiSetting{.channels = songChannels_, .drums = drums_});
  for (const auto& [key, setting] : settings_) engine.send({}, setting);
  for (const auto& [program, keys] : tunings_) engine.tuneKeys({}, program, *keys, false);

  std::vector<std::pair<Key, Entry>> inOrder(entries_.begin(), entries_.end());
  std::ranges::sort(inOrder, {}, [](const auto& entry) { return entry.second.order; });
  for (const auto& [key, entry] : inOrder) {
    const bool isRpn = key.rpn != rpn::kNull;
    if (isRpn) chooseRpn(engine, key.channel, key.rpn);
    engine.send({}, entry.midi);
    if (isRpn) chooseRpn(engine, key.channel, rpn::kNull);
  }
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (rpns_[channel].chosen() != rpn::kNull) chooseRpn(engine, channel, rpns_[channel].chosen());
  }
}

}  // namespace descant
