#include "control/model/midi_memory.h"

#include <algorithm>

namespace descant {
namespace {

constexpr int kLastChannel = kMidiChannels - 1;

Command controllerCommand(int channel, std::uint8_t number, int value) {
  const auto status = static_cast<std::uint8_t>(static_cast<int>(MidiKind::Controller) | channel);
  return {{}, Midi{{status, number, static_cast<std::uint8_t>(value)}}};
}

void appendRpnChoice(std::vector<Command>& commands, int channel, int number) {
  commands.push_back(controllerCommand(channel, cc::kRpn, number >> 7));
  commands.push_back(controllerCommand(channel, cc::kRpnFine, number & 127));
}

}  // namespace

void MidiMemory::note(const Stamp& stamp, const Action& action) {
  if (const auto* midi = std::get_if<Midi>(&action)) {
    noteMidi(midi->message, stamp.source);
  } else if (std::holds_alternative<Bend>(action)) {
    keep({Kind::PartBend, stamp.part}, {{kAtOnce, stamp.part, stamp.source}, action});
  } else if (std::holds_alternative<ReleaseSource>(action)) {
    // Only bends are kept with their source.
    std::erase_if(entries_, [&](const auto& entry) {
      return entry.second.command.stamp.source == stamp.source;
    });
  }
}

void MidiMemory::noteMidi(const MidiMessage& message, SourceId source) {
  const int channel = message.channel();
  if (message.status == kMidiReset) *this = {};
  if (message.kind() == MidiKind::Bend) {
    keep({Kind::ChannelBend, channel}, {{.source = source}, Midi{message}});
  }
  if (message.kind() != MidiKind::Controller) return;
  const std::uint8_t number = message.data1;
  if (number == cc::kResetControllers) return resetControllers(channel);
  if (cc::isForRpn(number)) return noteData(message);
  if (cc::isPedal(number) || number >= cc::kSoundOff) return;

  // Portamento that is off lasts only until the next preset, whose glide it must not take away.
  if (number == cc::kPortamento && message.data2 < 64) return forgetController(channel, number);
  keep({Kind::Controller, channel, number}, {{}, Midi{message}});
}

void MidiMemory::noteData(const MidiMessage& message) {
  const int channel = message.channel();
  int& chosen = chosenRpns_.try_emplace(channel, rpn::kNull).first->second;
  chosen = rpn::chosenAfter(chosen, message.data1, message.data2);
  if (message.data1 == cc::kData && chosen == rpn::kMpeZone) {
    return configureZone(channel, message.data2);
  }
  if (chosen > rpn::kCoarseTuning) return;
  if (message.data1 == cc::kData) keep({Kind::RpnCoarse, channel, chosen}, {{}, Midi{message}});
  if (message.data1 == cc::kDataFine) keep({Kind::RpnFine, channel, chosen}, {{}, Midi{message}});
}

void MidiMemory::resetControllers(int channel) {
  for (const auto number : {cc::kWheel, cc::kExpression, cc::kPortamento, cc::kSoftPedal}) {
    forgetController(channel, number);
  }
  entries_.erase({Kind::ChannelBend, channel});
  chosenRpns_.erase(channel);
}

// What a channel sent before it joined or left a zone would mean something else now.
void MidiMemory::configureZone(int master, int members) {
  if (master != 0 && master != kLastChannel) return;
  int& own = master == 0 ? lowerMembers_ : upperMembers_;
  int& other = master == 0 ? upperMembers_ : lowerMembers_;
  members = std::min(members, kLastChannel);
  std::erase_if(entries_, [&](const auto& entry) {
    const int distance = std::abs(entry.first.channel - master);
    return entry.first.kind != Kind::PartBend && distance > 0 && distance <= std::max(own, members);
  });
  own = members;
  if (own > 0) other = std::clamp(kLastChannel - 1 - own, 0, other);
}

bool MidiMemory::isMember(int channel) const {
  return (channel > 0 && channel <= lowerMembers_) ||
         (channel < kLastChannel && channel >= kLastChannel - upperMembers_);
}

void MidiMemory::forgetController(int channel, std::uint8_t number) {
  entries_.erase({Kind::Controller, channel, number});
}

void MidiMemory::forgetBendRange(int channel) {
  if (isMember(channel)) return;  // that is the range of its zone, and not of a part
  entries_.erase({Kind::RpnCoarse, channel, rpn::kBendRange});
  entries_.erase({Kind::RpnFine, channel, rpn::kBendRange});
}

std::vector<Command> MidiMemory::commands() const {
  std::vector<Command> commands;
  for (const auto& [master, members] :
       {std::pair(0, lowerMembers_), {kLastChannel, upperMembers_}}) {
    if (members == 0) continue;
    appendRpnChoice(commands, master, rpn::kMpeZone);
    commands.push_back(controllerCommand(master, cc::kData, members));
    appendRpnChoice(commands, master, rpn::kNull);
  }
  std::vector<std::pair<Key, Entry>> inOrder(entries_.begin(), entries_.end());
  std::ranges::sort(inOrder, {}, [](const auto& entry) { return entry.second.order; });
  for (const auto& [key, entry] : inOrder) {
    const bool isRpn = key.kind == Kind::RpnCoarse || key.kind == Kind::RpnFine;
    if (isRpn) appendRpnChoice(commands, key.channel, key.number);
    commands.push_back(entry.command);
    if (isRpn) appendRpnChoice(commands, key.channel, rpn::kNull);
  }
  for (const auto& [channel, chosen] : chosenRpns_) appendRpnChoice(commands, channel, chosen);
  return commands;
}

}  // namespace descant
