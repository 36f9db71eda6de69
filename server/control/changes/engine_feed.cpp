#include "control/changes/engine_feed.h"

#include <cmath>

#include "engine/engine_handle.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

Stamp stampOf(const Cue& cue) {
  return {cue.frame, static_cast<std::uint8_t>(cue.part),
          cue.by ? cue.by->source : kAnonymousSource};
}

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

ClaimControllers claimOf(const PartModel& part) {
  ClaimControllers claim;
  for (const auto& [controller, id] : part.controllers) claim.numbers.set(controller);
  return claim;
}

}  // namespace

Frame EngineFeed::now() const { return player_ ? player_->now() : kNever; }

void EngineFeed::attach(Player* player, const Model& model) {
  player_ = player;
  effectBudget_ = {};
  lastNoteEnd_ = 0;
  if (!player_) return;
  for (std::size_t part = 0; part < kParts; ++part) sendPart(model, part);
  for (ParamId id = kPartParams; id < kAllParams; ++id) player_->set({}, id, model.number(0, id));
  for (const Midi& midi : model.midi.replay()) player_->send({}, midi);
  player_->flush();
}

void EngineFeed::sendPart(const Model& model, std::size_t part) {
  const Stamp stamp = stampOf({part});
  const PartModel& state = model.parts[part];
  player_->load(stamp, state.patch());
  for (ParamId id = kSoundParams; id < kPartParams; ++id) {
    player_->set(stamp, id, model.number(part, id));
  }
  if (state.tuning) player_->tune(stamp, state.tuning->pitches);
  player_->send(stamp, claimOf(state));
}

void EngineFeed::play(const Cue& cue, const NoteOn& note, std::span<const Override> overrides,
                      const std::shared_ptr<const Patch>& guest) {
  if (!player_ || (cue.isOvertaken && note.seconds == kUntilReleased)) {
    ++droppedNotes_;
    return;
  }
  player_->play(stampOf(cue), note, overrides, guest);
  if (note.seconds != kUntilReleased) {
    const auto length = static_cast<Frame>(std::ceil(note.seconds * player_->settings().rate));
    lastNoteEnd_ = std::max(lastNoteEnd_, std::max(cue.frame, now()) + length);
  }
}

void EngineFeed::send(const Cue& cue, const Action& action) {
  if (cue.isOvertaken && pressesDown(action)) return;
  if (player_) player_->send(stampOf(cue), action);
}

void EngineFeed::panic(Frame frame) {
  if (player_) player_->send({frame}, Panic{});
  lastNoteEnd_ = 0;
}

Held<PatchSlot> EngineFeed::sendState(const Model& model, const Scope& scope, Frame frame,
                                      float glideSeconds) {
  const auto [part, item] = scope;
  const Stamp stamp = stampOf({part, frame});
  const PartModel& state = model.parts[part];
  if (item == Scope::kStructure) return player_->edit(stamp, state.patch());
  if (item < kAllParams) {
    const auto id = static_cast<ParamId>(item);
    if (!param::isEffectType(id) || affordsEffect(model, part, id, frame)) {
      player_->set(stamp, id, model.number(part, id), glideSeconds);
    }
  } else if (item == Scope::kSound) {
    player_->load(stamp, withAffordableEffects(model, part, frame));
  } else if (item == Scope::kTuning) {
    player_->tune(stamp, state.tuning ? std::optional(state.tuning->pitches) : std::nullopt);
  } else if (item == Scope::kControllerMap) {
    player_->send(stamp, claimOf(state));
  }
  return {};
}

void EngineFeed::amend(PatchSlot& edit, const PartModel& part) {
  player_->amend(edit, part.patch());
}

bool EngineFeed::affordsEffect(const Model& model, std::size_t part, ParamId type, Frame frame) {
  const auto effect = static_cast<EffectType>(model.number(part, type));
  return effectBudget_.take({part, type}, effect, std::max(frame, now()));
}

std::shared_ptr<const Patch> EngineFeed::withAffordableEffects(const Model& model, std::size_t part,
                                                               Frame frame) {
  std::shared_ptr<const Patch> affordable = model.parts[part].patch();
  for (std::size_t slot = 0; slot < kEffectSlots; ++slot) {
    const ParamId type = param::fx<"type">(slot);
    if (affordsEffect(model, part, type, frame)) continue;
    Sound drier = affordable->sound;
    drier.values[type] = static_cast<float>(EffectType::Off);
    affordable = std::make_shared<Patch>(std::move(drier));
  }
  return affordable;
}

std::vector<Scope> EngineFeed::takePendingEffects() {
  std::vector<Scope> scopes;
  if (player_->backlog() > 0) return scopes;
  effectBudget_.expire(now());
  for (const auto& [part, type] : effectBudget_.takeOwed()) scopes.push_back({part, type});
  return scopes;
}

}  // namespace descant
