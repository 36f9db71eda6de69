#include "control/stage/stage.h"

#include <cmath>
#include <utility>

#include "engine/player.h"

namespace descant {
namespace {

Stamp stampOf(const Cue& cue, Frame frame) {
  return {frame, static_cast<std::uint8_t>(cue.part), cue.by ? cue.by->source : kAnonymousSource};
}

bool changesRouting(ParamId id) {
  for (std::size_t n = 0; n < kLfos; ++n) {
    if (id == param::lfo<"retrigger">(n)) return true;
  }
  return false;
}

constexpr std::array<ParamId, kEffectSlots> kEffectTypes{param::fx<"type">(0),
                                                         param::fx<"type">(1)};

// A key or a pedal.
bool pressesDown(const Action& action) {
  if (const auto* pedal = std::get_if<Sustain>(&action)) return pedal->down;
  const auto* midi = std::get_if<Midi>(&action);
  if (!midi) return false;
  const MidiMessage& message = midi->message;
  if (message.kind() == MidiKind::NoteOn) return message.data2 > 0;
  return message.kind() == MidiKind::Controller && cc::isPedal(message.data1) &&
         message.data2 >= 64;
}

bool isMapping(const PartModel& part, std::uint8_t controller) {
  const auto first = part.controllers.lower_bound({controller, 0});
  return first != part.controllers.end() && first->first == controller;
}

}  // namespace

template <class Notice>
void Stage::notify(Frame frame, Notice notice) {
  if (listeners_.empty()) return;
  replies_.at(frame, [this, notice = std::move(notice)] {
    for (ModelListener* listener : listeners_) notice(*listener);
  });
}

Frame Stage::now() const { return player_ ? player_->now() : kNever; }

void Stage::attach(Player* player) {
  player_ = player;
  for (ChangeOrder& order : orders_) order = {};
  effectBudget_ = {};
  lastNoteEnd_ = 0;
  if (!player_) return;
  for (std::size_t part = 0; part < kParts; ++part) sendPart(part);
  for (ParamId id = kPartParams; id < kAllParams; ++id) player_->set({}, id, model_.number(0, id));
  for (const Midi& midi : model_.midi.replay()) player_->send({}, midi);
  player_->flush();
}

void Stage::sendPart(std::size_t part) {
  const Stamp stamp = stampOf({part}, kAtOnce);
  const PartModel& state = model_.parts[part];
  player_->load(stamp, patch(part));
  for (ParamId id = kSoundParams; id < kPartParams; ++id) {
    player_->set(stamp, id, model_.number(part, id));
  }
  if (state.tuning) player_->tune(stamp, state.tuning->pitches);
  for (const auto& [controller, id] : state.controllers) {
    player_->send(stamp, ClaimController{controller});
  }
}

bool Stage::affordsEffect(std::size_t part, ParamId type, Frame frame) {
  const auto effect = static_cast<EffectType>(model_.number(part, type));
  return effectBudget_.take({part, type}, effect, std::max(frame, now()));
}

std::shared_ptr<const Patch> Stage::withAffordableEffects(std::size_t part, Frame frame) {
  std::shared_ptr<const Patch> affordable = patch(part);
  for (const ParamId type : kEffectTypes) {
    if (affordsEffect(part, type, frame)) continue;
    Sound drier = affordable->sound;
    drier.values[type] = static_cast<float>(EffectType::Off);
    affordable = std::make_shared<Patch>(std::move(drier));
  }
  return affordable;
}

void Stage::sendOwedEffects() {
  if (player_->backlog() > 0) return;
  effectBudget_.expire(now());
  for (const auto& [part, type] : effectBudget_.takeOwed()) {
    const Frame frame = answerFrame({part}, type);
    if (!affordsEffect(part, type, frame)) continue;
    player_->set(stampOf({part}, frame), type, model_.number(part, type));
  }
}

void Stage::restore(const Model& model) {
  model_.parts = model.parts;
  model_.serverValues = model.serverValues;
  model_.definedWaves = model.definedWaves;
  model_.midi = model.midi;
  patches_ = {};
  attach(player_);
  for (std::size_t part = 0; part < kParts; ++part) {
    notify(kAtOnce, [=](ModelListener& listener) { listener.soundChanged(part); });
  }
}

void Stage::play(const Cue& cue, const NoteOn& note, std::span<const Override> overrides,
                 const std::shared_ptr<const Patch>& guest) {
  if (!player_ || (cue.isOvertaken && note.seconds == kUntilReleased)) {
    ++droppedNotes_;
    return;
  }
  const Frame frame = orders_[cue.part].placeNote(cue.frame, now());
  player_->play(stampOf(cue, frame), note, overrides, guest);
  if (note.seconds != kUntilReleased) {
    const auto length = static_cast<Frame>(std::ceil(note.seconds * player_->settings().rate));
    lastNoteEnd_ = std::max(lastNoteEnd_, std::max(frame, now()) + length);
  }
}

void Stage::send(const Cue& cue, const Action& action) {
  sendOn(cue, orders_[cue.part].placeNote(cue.frame, now()), action);
}

void Stage::sendToAll(const Cue& cue, const Action& action) {
  sendOn(cue, settledFrame(cue.frame), action);
}

void Stage::playMidi(const Cue& cue, const MidiMessage& message) {
  model_.midi.note(message);
  // The engine has played JACK's already.
  if (cue.by->source != kJackMidiSource) sendToAll(cue, Midi{message});
}

void Stage::sendOn(const Cue& cue, Frame frame, const Action& action) {
  if (cue.isOvertaken && pressesDown(action)) return;
  if (player_) player_->send(stampOf(cue, frame), action);
}

void Stage::panic(Frame frame) {
  if (player_) player_->send({frame}, Panic{});
  lastNoteEnd_ = 0;
}

void Stage::setNumber(const Cue& cue, const Parameter& parameter, float value, float seconds) {
  const ParamId id = parameter.id;
  const std::size_t part = id < kPartParams ? cue.part : 0;
  const Frame frame = orders_[orderOf(part, id)].placeValue(id, cue.frame, now());
  const bool differs = value != model_.number(part, id);
  if (id < kSoundParams && differs) patches_[part] = nullptr;
  model_.setNumber(part, id, value);
  if (id == param::voice<"bend_range">()) model_.midi.forgetBendRange(part);
  if (id == param::midi<"channel">() && differs) model_.midi.forgetAll(part);
  if (parameter.kind != ValueKind::Continuous) seconds = 0;
  const bool isEffectType = std::ranges::count(kEffectTypes, id) > 0;
  if (player_ && (!isEffectType || (differs && affordsEffect(part, id, frame)))) {
    player_->set(stampOf(cue, frame), id, value, seconds);
  }
  if (changesRouting(id)) edit(cue);
  notify(frame, [part, &parameter, by = cue.by](ModelListener& listener) {
    listener.parameterChanged(part, parameter, by.get());
  });
}

void Stage::adopt(const ParameterReport& report) {
  model_.setNumber(report.part, report.id, report.value);
  patches_[report.part] = nullptr;
  notify(kAtOnce, [=](ModelListener& listener) {
    listener.parameterChanged(report.part, parameters()[report.id], nullptr);
  });
}

Frame Stage::edit(const Cue& cue) {
  const Frame frame = orders_[cue.part].placeStructure(cue.frame, now());
  patches_[cue.part] = nullptr;
  if (player_) player_->edit(stampOf(cue, frame), patch(cue.part));
  return frame;
}

void Stage::setList(const Cue& cue, const Parameter& parameter, std::vector<OscValue> list,
                    const NamedWaves& waves) {
  Preset& sound = model_.parts[cue.part].sound;
  sound.lists[parameter.id] = std::move(list);
  for (const auto& [name, wave] : waves) sound.waves[name] = wave;
  std::erase_if(sound.waves, [&](const auto& entry) {
    return !entry.second.isPrivate && !sound.usesWave(entry.first);
  });
  orders_[cue.part].placeValue(parameter.id, cue.frame, now());
  notify(edit(cue), [cue, &parameter](ModelListener& listener) {
    listener.parameterChanged(cue.part, parameter, cue.by.get());
  });
}

void Stage::setDocks(const Cue& cue, std::vector<Dock> docks, OscMessage change) {
  model_.parts[cue.part].sound.docks = std::move(docks);
  notify(edit(cue), [cue, change = std::move(change)](ModelListener& listener) {
    listener.dockChanged(cue.part, change, cue.by.get());
  });
}

void Stage::load(const Cue& cue, const std::string& name, const Preset& preset,
                 const std::shared_ptr<const Patch>& patch) {
  const Frame frame = orders_[cue.part].placeSound(cue.frame, now());
  model_.parts[cue.part].presetName = name;
  model_.parts[cue.part].sound = preset;
  patches_[cue.part] = patch;
  definedSinceLoad_[cue.part].clear();
  if (player_) player_->load(stampOf(cue, frame), withAffordableEffects(cue.part, frame));
  notify(frame, [part = cue.part](ModelListener& listener) { listener.soundChanged(part); });
}

void Stage::rename(std::size_t part, const std::string& name) {
  model_.parts[part].presetName = name;
  notify(kAtOnce, [=](ModelListener& listener) { listener.presetNameChanged(part); });
}

void Stage::tune(const Cue& cue, std::optional<PartTuning> tuning) {
  const Frame frame = orders_[cue.part].placeStructure(cue.frame, now());
  if (player_) {
    player_->tune(stampOf(cue, frame), tuning ? std::optional(tuning->pitches) : std::nullopt);
  }
  model_.parts[cue.part].tuning = std::move(tuning);
  notify(frame, [part = cue.part](ModelListener& listener) { listener.tuningChanged(part); });
}

void Stage::mapController(const Cue& cue, std::uint8_t controller, ParamId id, bool isMapped) {
  const Frame frame = orders_[cue.part].placeStructure(cue.frame, now());
  PartModel& state = model_.parts[cue.part];
  if (isMapped) {
    state.controllers.emplace(controller, id);
  } else {
    state.controllers.erase({controller, id});
    model_.midi.forgetController(cue.part, controller);  // it was no volume or pan
  }
  if (player_) {
    player_->send(stampOf(cue, frame), ClaimController{controller, isMapping(state, controller)});
  }
  notify(frame,
         [part = cue.part](ModelListener& listener) { listener.controllerMapChanged(part); });
}

void Stage::define(const Cue& cue, const std::string& name, const NamedWave& wave) {
  model_.definedWaves[name] = wave;
  for (std::size_t part = 0; part < kParts; ++part) {
    definedSinceLoad_[part].insert(name);
    NamedWaves& waves = model_.parts[part].sound.waves;
    const auto used = waves.find(name);
    if (used == waves.end() || used->second.isPrivate) continue;
    used->second = wave;
    edit({part, cue.frame, cue.by});
  }
  notify(cue.frame, [](ModelListener& listener) { listener.waveListChanged(); });
}

void Stage::undefine(const Cue& cue, const std::string& name) {
  model_.definedWaves.erase(name);
  for (auto& names : definedSinceLoad_) names.erase(name);
  notify(cue.frame, [](ModelListener& listener) { listener.waveListChanged(); });
}

void Stage::setPresetNames(std::vector<std::string> names) {
  if (names == model_.presetNames) return;
  model_.presetNames = std::move(names);
  notify(kAtOnce, [](ModelListener& listener) { listener.presetListChanged(); });
}

void Stage::setWaveFiles(std::vector<std::string> names) {
  if (names == model_.waveFiles) return;
  model_.waveFiles = std::move(names);
  notify(kAtOnce, [](ModelListener& listener) { listener.waveListChanged(); });
}

Frame Stage::answerFrame(const Cue& cue, ParamId id) const {
  return orders_[orderOf(cue.part, id)].placeQuery(id, cue.frame, now());
}

Frame Stage::answerFrame(const Cue& cue) const {
  return orders_[cue.part].placeQuery(cue.frame, now());
}

Frame Stage::settledFrame(Frame frame) const {
  const Frame present = now();
  for (const ChangeOrder& order : orders_) frame = order.placeNote(frame, present);
  return frame;
}

const std::shared_ptr<const Patch>& Stage::patch(std::size_t part) {
  if (!patches_[part]) patches_[part] = std::make_shared<Patch>(model_.parts[part].sound.toSound());
  return patches_[part];
}

bool Stage::prefersPrivateWave(std::size_t part, const std::string& name) const {
  const NamedWaves& waves = model_.parts[part].sound.waves;
  const auto own = waves.find(name);
  return own != waves.end() && own->second.isPrivate && !definedSinceLoad_[part].contains(name);
}

}  // namespace descant
