#include "control/midi/zones.h"

namespace descant {
namespace {

// The parameters as they are once the zone has that many members.
ZoneValues configureZone(ControlServices& services, const RequestContext& context, int master,
                         int members) {
  const MpeZones before = services.changes.modelAt(context.frame).mpeZones();
  MpeZones after = before;
  after.configure(master, members);
  services.editor.rememberMidi(
      context, [=](Model& model) { model.midi.forgetMembers(before, after, master); });

  ZoneValues values{{param::mpeMembers(master), after.membersOf(master)},
                    {param::mpeBendRange(master), MpeZones::kMemberBendRange}};
  const int other = MpeZones::kUpperMaster - master;
  if (after.membersOf(other) != before.membersOf(other)) {
    values.emplace_back(param::mpeMembers(other), after.membersOf(other));
  }
  return values;
}

ZoneValues zoneValuesAfter(ControlServices& services, const RequestContext& context,
                           const MidiMessage& message) {
  if (message.status == kMidiReset) {
    ZoneValues values;
    for (const int master : MpeZones::kMasters) {
      values.emplace_back(param::mpeMembers(master), 0);
      values.emplace_back(param::mpeBendRange(master), MpeZones::kMemberBendRange);
    }
    return values;
  }
  if (!cc::isForRpn(message.data1)) return {};

  const Model& model = services.changes.modelAt(context.frame);
  const int channel = message.channel(), master = model.mpeZones().masterOf(channel);
  Rpns rpns = model.midi.rpnsOf(channel);
  rpns.setBendRange(model.number(0, param::mpeBendRange(master)));  // for a step to start from
  const Rpns::Entry entry = rpns.feed(message.data1, message.data2);
  if (entry == Rpns::Entry::MpeZone && MpeZones::canBeMaster(channel)) {
    return configureZone(services, context, channel, message.data2);
  }
  if (entry == Rpns::Entry::Value && rpns.chosen() == rpn::kBendRange && channel != master) {
    const Parameter& range = parameters()[param::mpeBendRange(master)];
    return {{range.id, range.constrain(rpns.bendRange())}};
  }
  return {};
}

}  // namespace

void followMpeZones(ControlServices& services, const RequestContext& context,
                    const MidiMessage& message) {
  for (const auto& [id, value] : zoneValuesAfter(services, context, message)) {
    services.editor.adopt({context.frame, 0, id, value});
  }
}

void setMpeZone(ControlServices& services, const RequestContext& context, int master, int members) {
  for (const auto& [id, value] : configureZone(services, context, master, members)) {
    const bool isAsked = id == param::mpeMembers(master);  // the sender is told of the others
    services.editor.setNumber(isAsked ? context : RequestContext{0, context.frame},
                              parameters()[id], value);
  }
  const MidiSetting range{MidiSetting::Kind::BendRange, 1U << master, MpeZones::kMasterBendRange};
  services.editor.rememberMidi(context, [=](Model& model) { model.midi.note(range); });
  services.feed.send(context, range);
}

ZoneValues clearMpeZones(ControlServices& services, const RequestContext& context,
                         MidiChannels channels) {
  ZoneValues before;
  for (const int master : MpeZones::kMasters) {
    const Model& model = services.changes.modelAt(context.frame);
    bool isInTheWay = false;
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      isInTheWay |=
          channels[channel] && channel != master && model.mpeZones().contains(master, channel);
    }
    if (!isInTheWay) continue;
    for (const ParamId id : {param::mpeMembers(master), param::mpeBendRange(master)}) {
      before.emplace_back(id, services.changes.modelAt(context.frame).number(0, id));
      services.editor.setNumber(context, parameters()[id], parameters()[id].initial);
    }
  }
  return before;
}

}  // namespace descant
