#include "control/midi/song_mix.h"

#include <algorithm>

#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

constexpr ParamId kReverbSend = param::kSend.id(0, 0), kChorusSend = param::kSend.id(1, 0);
constexpr float kUsualReverbSend = 40.F / 127;

// A preset as it plays in a song.
struct DrySound {
  explicit DrySound(const LoadedPreset& loaded) : preset(loaded.preset), patch(loaded.patch) {
    for (std::size_t slot = 0; slot < kEffectSlots; ++slot) {
      const ParamId id = param::fx<"type">(slot);
      if (!isReverb(static_cast<EffectType>(preset.values[id]))) continue;
      reverbs[id] = std::exchange(preset.values[id], static_cast<float>(EffectType::Off));
    }
    if (!reverbs.empty()) patch = std::make_shared<Patch>(preset.toSound());
  }

  Preset preset;
  std::shared_ptr<const Patch> patch;
  std::map<ParamId, float> reverbs;  // the types of the slots that are now off
};

bool isOnAny(const Model& model, std::size_t part, MidiChannels channels) {
  return model.channelOf(part) >= 0 && channels[model.channelOf(part)];
}

void giveBack(ControlServices& services, const RequestContext& context, ParamId id) {
  const auto& replaced = services.changes.modelAt(context.frame).parts[context.part].replacedByMidi;
  const auto found = replaced.find(id);
  if (found != replaced.end()) services.editor.setNumber(context, parameters()[id], found->second);
}

// Until controller 91 has spoken, a part goes to the bus if its preset has a reverb.
void followPresetsReverb(ControlServices& services, const RequestContext& context) {
  const Model& model = services.changes.modelAt(context.frame);
  const PartModel& part = model.parts[context.part];
  if (model.midi.hasHeard(model.channelOf(context.part), cc::kReverbSend, context.part) &&
      !part.claimedControllers()[cc::kReverbSend]) {
    return;
  }
  const auto isType = [](const auto& entry) { return param::isEffectType(entry.first); };
  if (std::ranges::any_of(part.replacedByMidi, isType)) {
    services.editor.replaceByMidi(context, kReverbSend, kUsualReverbSend);
  } else {
    giveBack(services, context, kReverbSend);
  }
}

}  // namespace

void setSendByMidi(ControlServices& services, RequestContext context, const MidiMessage& message) {
  if (message.data1 != cc::kReverbSend && message.data1 != cc::kChorusSend) return;
  for (context.part = 0; context.part < kParts; ++context.part) {
    const Model& model = services.changes.modelAt(context.frame);
    if (model.mpeZones().isMember(message.channel())) return;
    if (model.channelOf(context.part) != message.channel()) continue;
    if (model.parts[context.part].claimedControllers()[message.data1]) continue;
    services.editor.replaceByMidi(context,
                                  message.data1 == cc::kReverbSend ? kReverbSend : kChorusSend,
                                  static_cast<float>(message.data2) / 127);
  }
}

void loadProgram(ControlServices& services, RequestContext context, MidiChannels channels,
                 const LoadedPreset& loaded) {
  std::optional<DrySound> dry;
  for (context.part = 0; context.part < kParts; ++context.part) {
    const Model& model = services.changes.modelAt(context.frame);
    const bool follows = model.number(context.part, param::midi<"programs">()) != 0;
    if (!follows || !isOnAny(model, context.part, channels)) continue;
    if (!isOnAny(model, context.part, model.midi.songChannels())) {
      services.editor.load(context, loaded.name, loaded.preset, loaded.patch);
      continue;
    }
    if (!dry) dry.emplace(loaded);
    services.editor.load(context, loaded.name, dry->preset, dry->patch, dry->reverbs);
    followPresetsReverb(services, context);
  }
}

void resetSends(ControlServices& services, RequestContext context, MidiChannels channels) {
  for (context.part = 0; context.part < kParts; ++context.part) {
    const Model& model = services.changes.modelAt(context.frame);
    if (!isOnAny(model, context.part, channels) && !channels.all()) continue;
    const bool isInSong = isOnAny(model, context.part, model.midi.songChannels());
    giveBack(services, context, kChorusSend);
    if (isInSong) {
      followPresetsReverb(services, context);
      continue;
    }
    giveBack(services, context, kReverbSend);
    for (std::size_t slot = 0; slot < kEffectSlots; ++slot) {
      giveBack(services, context, param::fx<"type">(slot));
    }
  }
}

}  // namespace descant
