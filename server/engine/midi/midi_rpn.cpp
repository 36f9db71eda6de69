// MIDI's registered parameters, and the MPE zones that one of them sets up.
#include <algorithm>

#include "engine/midi/midi_input.h"
#include "engine/patch/parameter_traits.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {

void MidiInput::enterData(const Midi& midi, Frame now) {
  const MidiMessage& message = midi.message;
  Channel& channel = channels_[message.channel()];
  const RpnSelector::Entry entry = channel.rpn.feed(message.data1, message.data2);
  if (entry == RpnSelector::Entry::MpeZone) configureZone(midi, now);
  if (entry != RpnSelector::Entry::Value) return;
  int& data = channel.data[channel.rpn.chosen()];
  data = message.data1 == cc::kData ? message.data2 << 7 : (data & ~127) | message.data2;
  applyRpn(midi, now);
}

void MidiInput::applyRpn(const Midi& midi, Frame now) {
  const int number = midi.message.channel();
  const Channel& channel = channels_[number];
  if (channel.rpn.chosen() != rpn::kBendRange) {
    const float fine = static_cast<float>(channel.data[rpn::kFineTuning] - 8192) / 8192;
    const auto coarse = static_cast<float>((channel.data[rpn::kCoarseTuning] >> 7) - 64);
    return forEachListener(zones_.masterOf(number), midi, now,
                           [&](std::size_t, Part& part) { part.setTuning(coarse + fine); });
  }
  const int data = channel.data[rpn::kBendRange];
  const float semitones = static_cast<float>(data >> 7) + static_cast<float>(data & 127) / 100;
  if (zones_.isMember(number)) {
    channels_[zones_.masterOf(number)].memberBendRange = semitones;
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
  const int master = midi.message.channel();
  if (!MpeZones::canBeMaster(master)) return;
  const MpeZones before = zones_;
  zones_.configure(master, midi.message.data2);
  channels_[master].memberBendRange = kMemberBendRange;
  for (int n = 0; n < kMidiChannels; ++n) {
    if (zones_.masterOf(n) == before.masterOf(n)) continue;
    forEachListener(before.masterOf(n), midi, now,
                    [&](std::size_t index, Part&) { releaseChannel(index, now); });
  }
}

}  // namespace descant
