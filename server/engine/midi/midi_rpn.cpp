// MIDI's registered parameters, and the MPE zones that one of them sets up.
#include <algorithm>

#include "engine/midi/midi_input.h"
#include "engine/patch/parameter_traits.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

constexpr int kLowerMaster = 0, kUpperMaster = kMidiChannels - 1;

}  // namespace

MidiInput::Zone* MidiInput::zoneOf(int channel) {
  if (channel > kLowerMaster && channel <= lowerZone_.members) return &lowerZone_;
  if (channel < kUpperMaster && channel >= kUpperMaster - upperZone_.members) return &upperZone_;
  return nullptr;
}

int MidiInput::masterOf(int channel) {
  const Zone* zone = zoneOf(channel);
  return zone == nullptr ? channel : zone == &lowerZone_ ? kLowerMaster : kUpperMaster;
}

void MidiInput::enterData(const Midi& midi, Frame now) {
  const MidiMessage& message = midi.message;
  Channel& channel = channels_[message.channel()];
  const int value = message.data2;
  channel.rpn = rpn::chosenAfter(channel.rpn, message.data1, message.data2);
  switch (message.data1) {
    case cc::kData:
      if (channel.rpn == rpn::kMpeZone) return configureZone(midi, now);
      if (channel.rpn > rpn::kCoarseTuning) return;
      channel.data[channel.rpn] = value << 7;
      return applyRpn(midi, now);
    case cc::kDataFine:
      if (channel.rpn > rpn::kCoarseTuning) return;
      channel.data[channel.rpn] = (channel.data[channel.rpn] & ~127) | value;
      return applyRpn(midi, now);
    default:
      return;
  }
}

void MidiInput::applyRpn(const Midi& midi, Frame now) {
  const int number = midi.message.channel();
  const Channel& channel = channels_[number];
  if (channel.rpn != rpn::kBendRange) {
    const float fine = static_cast<float>(channel.data[rpn::kFineTuning] - 8192) / 8192;
    const auto coarse = static_cast<float>((channel.data[rpn::kCoarseTuning] >> 7) - 64);
    return forEachListener(masterOf(number), midi, now,
                           [&](std::size_t, Part& part) { part.setTuning(coarse + fine); });
  }
  const int data = channel.data[rpn::kBendRange];
  const float semitones = static_cast<float>(data >> 7) + static_cast<float>(data & 127) / 100;
  if (Zone* zone = zoneOf(number)) {
    zone->bendRange = semitones;
    return;
  }
  constexpr ParamId kRange = param::voice<"bend_range">();
  const float range = std::min(semitones, kTraits[kRange].max);
  forEachListener(number, midi, now, [&](std::size_t n, Part& part) {
    listeners_[n].bendRange = range;
    setAndReport(n, part, kRange, range);
  });
}

void MidiInput::configureZone(const Midi& midi, Frame now) {
  const int channel = midi.message.channel(), members = midi.message.data2;
  if (channel != kLowerMaster && channel != kUpperMaster) return;
  std::array<int, kMidiChannels> masters{};
  for (int n = 0; n < kMidiChannels; ++n) masters[n] = masterOf(n);

  // The newer zone wins the channels that both want.
  Zone& zone = channel == kLowerMaster ? lowerZone_ : upperZone_;
  Zone& other = channel == kLowerMaster ? upperZone_ : lowerZone_;
  zone = {.members = std::min(members, kMidiChannels - 1)};
  if (members > 0) other.members = std::clamp(kMidiChannels - 2 - zone.members, 0, other.members);

  for (int n = 0; n < kMidiChannels; ++n) {
    if (masterOf(n) == masters[n]) continue;
    forEachListener(masters[n], midi, now,
                    [&](std::size_t index, Part&) { releaseChannel(index, now); });
  }
}

}  // namespace descant
