#include "control/changes/engine_feed.h"

#include <cmath>

#include "engine/engine_handle.h"
#include "protocol/midi/midi_controllers.h"

namespace descant {
namespace {

Stamp stampOf(const RequestContext& context) {
  return {context.frame, static_cast<std::uint8_t>(context.part),
          context.by ? context.by->sender : kAnonymousSender};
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

}  // namespace

Frame EngineFeed::now() const { return engine_ ? engine_->now() : kNever; }

void EngineFeed::attach(EngineHandle* engine, const Model& model) {
  engine_ = engine;
  effectBudget_ = {};
  lastNoteEnd_ = 0;
  if (!engine_) return;
  for (std::size_t part = 0; part < kParts; ++part) sendPart(model, part);
  for (ParamId id = kPartParams; id < kAllParams; ++id) engine_->set({}, id, model.number(0, id));
  model.midi.replay(*engine_);
  engine_->flush();
}

void EngineFeed::sendPart(const Model& model, std::size_t part) {
  const Stamp stamp = stampOf({part});
  const PartModel& state = model.parts[part];
  engine_->load(stamp, state.patch());
  for (ParamId id = kSoundParams; id < kPartParams; ++id) {
    engine_->set(stamp, id, model.number(part, id));
  }
  if (state.tuning) engine_->tune(stamp, state.tuning->pitches);
  engine_->send(stamp, ClaimControllers{state.claimedControllers()});
}

void EngineFeed::play(const RequestContext& context, const NoteOn& note,
                      std::span<const Override> overrides,
                      const std::shared_ptr<const Patch>& notePatch,
                      std::unique_ptr<NoteExtras> extras) {
  if (!engine_ || (context.isOvertaken && note.seconds == kUntilReleased)) {
    ++droppedNotes_;
    return;
  }
  engine_->play(stampOf(context), note, overrides, notePatch, std::move(extras));
  if (note.seconds != kUntilReleased) {
    const auto length = static_cast<Frame>(std::ceil(note.seconds * engine_->settings().rate));
    lastNoteEnd_ = std::max(lastNoteEnd_, std::max(context.frame, now()) + length);
  }
}

void EngineFeed::send(const RequestContext& context, const Action& action) {
  if (context.isOvertaken && pressesDown(action)) return;
  if (engine_) engine_->send(stampOf(context), action);
}

void EngineFeed::panic(Frame frame) {
  if (engine_) engine_->send({frame}, Panic{});
  lastNoteEnd_ = 0;
}

AudioRef<PatchSlot> EngineFeed::sendState(const Model& model, const Scope& scope, Frame frame,
                                          float glideSeconds) {
  const auto [part, item] = scope;
  const Stamp stamp = stampOf({part, frame});
  const PartModel& state = model.parts[part];
  if (item == Scope::kStructure) return engine_->edit(stamp, state.patch());
  if (item < kAllParams) {
    const auto id = static_cast<ParamId>(item);
    if (!param::isEffectType(id) || affordsEffect(model, part, id, frame)) {
      engine_->set(stamp, id, model.number(part, id), glideSeconds);
    }
  } else if (item == Scope::kSound) {
    engine_->load(stamp, withAffordableEffects(model, part, frame));
  } else if (item == Scope::kTuning) {
    engine_->tune(stamp, state.tuning ? std::optional(state.tuning->pitches) : std::nullopt);
  } else if (item == Scope::kControllerMap) {
    engine_->send(stamp, ClaimControllers{state.claimedControllers()});
  }
  return {};
}

void EngineFeed::amend(PatchSlot& edit, const PartModel& part) {
  engine_->amend(edit, part.patch());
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
  if (engine_->backlog() > 0) return scopes;
  effectBudget_.expire(now());
  for (const auto& [part, type] : effectBudget_.takePending()) scopes.push_back({part, type});
  return scopes;
}

}  // namespace descant
