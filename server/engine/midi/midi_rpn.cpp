// MIDI's registered parameters, and the MPE zones that one of them sets up.
#include <algorithm>

#include "engine/midi/midi_input.h"
#include "engine/patch/parameter_traits.h"

namespace descant {

void MidiInput::enterData(const Midi& midi, Frame now) {
  const MidiMessage& message = midi.message;
  const int channel = message.channel(), master = zones_.masterOf(channel);
  const auto claimsIt = [&](const Listener& listener) {
    return listener.channel == channel && listener.claimed[message.data1];
  };
  if (cc::stepsRpn(message.data1) && std::ranges::any_of(listeners_, claimsIt)) return;

  Rpns& rpns = channels_[channel].rpns;
  if (channel != master) rpns.setBendRange(memberBendRange(master));  // for a step to start from
  const Rpns::Entry entry = rpns.feed(message.data1, message.data2);
  if (entry == Rpns::Entry::MpeZone && MpeZones::canBeMaster(channel)) {
    configureZone(channel, message.data2, now);
    memberBendRange(channel) = MpeZones::kMemberBendRange;
    rpns.setBendRange(MpeZones::kMasterBendRange);
    applyBendRange(channel, midi.skipped, now);
  }
  if (entry != Rpns::Entry::Value) return;
  if (rpns.chosen() == rpn::kBendRange) return applyBendRange(channel, midi.skipped, now);
  forEachListener(master, midi.skipped, now, [&](std::size_t n, Part&) {
    if (rpns.chosen() < rpn::kTuningProgram) {
      listeners_[n].tuning = rpns.tuning();
    } else {
      listeners_[n].tuningProgram = rpns.tuningProgram();
    }
    updateTuning(n, now);
  });
}

void MidiInput::applyBendRange(int channel, std::bitset<kParts> skipped, Frame now) {
  const float semitones = channels_[channel].rpns.bendRange();
  if (zones_.isMember(channel)) {
    memberBendRange(zones_.masterOf(channel)) = semitones;
    return;
  }
  const float range = std::min(semitones, kTraits[param::voice<"bend_range">()].max);
  forEachListener(channel, skipped, now, [&](std::size_t n, Part&) {
    listeners_[n].bendRange.take(targetOf(n, now), range);
  });
}

void MidiInput::setZoneParameter(const SetParameter& change, Frame now) {
  for (const int master : MpeZones::kMasters) {
    if (change.id == param::mpeBendRange(master)) memberBendRange(master) = change.value;
    if (change.id == param::mpeMembers(master)) {
      configureZone(master, static_cast<int>(change.value), now);
    }
  }
}

void MidiInput::configureZone(int master, int members, Frame now) {
  const MpeZones before = zones_;
  zones_.configure(master, members);
  for (int n = 0; n < kMidiChannels; ++n) {
    const bool hasMoved = zones_.masterOf(n) != before.masterOf(n);
    if (!hasMoved && !zones_.contains(master, n) && !before.contains(master, n)) continue;
    channels_[n].bend = channels_[n].pressure = 0;
    if (hasMoved) channels_[n].rpns.setBendRange(MpeZones::kMasterBendRange);
    forEachListener(before.masterOf(n), {}, now, [&](std::size_t index, Part& part) {
      if (hasMoved) releaseChannel(index, now);
      for (const auto kind : {Expression::Bend, Expression::Pressure}) {
        part.keyboard().express({.channel = n}, kind, 0, now);
      }
      part.bend(0, kAnonymousSender);
      part.express(Expression::Pressure, 0, kAnonymousSender);
    });
  }
}

}  // namespace descant
