// Everything that the control layer sends to the engine: notes, and the model's state. Without a
// engine it sends nothing. Control thread.
#pragma once

#include <span>

#include "control/changes/effect_budget.h"
#include "control/changes/request_context.h"
#include "control/changes/scope.h"
#include "control/model/model.h"
#include "engine/commands/patch_slot.h"
#include "engine/events/note_extras.h"

namespace descant {

class EngineHandle;

class EngineFeed {
 public:
  // A new engine gets all of the model.
  void attach(EngineHandle* engine, const Model& model);
  EngineHandle* engine() const { return engine_; }
  // The first frame that a command can still act on; kNever without an engine.
  Frame now() const;

  // ---- Playing.
  void play(const RequestContext& context, const NoteOn& note,
            std::span<const Override> overrides = {},
            const std::shared_ptr<const Patch>& notePatch = nullptr,
            std::unique_ptr<NoteExtras> extras = nullptr);
  void send(const RequestContext& context, const Action& action);
  void panic(Frame frame);
  Frame lastNoteEnd() const { return lastNoteEnd_; }
  std::uint64_t droppedNotes() const { return droppedNotes_; }

  // ---- State. There must be an engine.
  // Sends what `model` has in the scope. For a structure, the result lets amend() replace it.
  AudioRef<PatchSlot> sendState(const Model& model, const Scope& scope, Frame frame,
                                float glideSeconds = 0);
  void amend(PatchSlot& edit, const PartModel& part);

  // The types of effects that the memory budget kept from the engine, to be sent again. Call it
  // once the engine has collected.
  std::vector<Scope> takePendingEffects();
  bool hasPendingEffects() const { return effectBudget_.hasPending(); }

 private:
  void sendPart(const Model& model, std::size_t part);
  bool affordsEffect(const Model& model, std::size_t part, ParamId type, Frame frame);
  std::shared_ptr<const Patch> withAffordableEffects(const Model& model, std::size_t part,
                                                     Frame frame);

  EngineHandle* engine_ = nullptr;
  EffectBudget effectBudget_;
  Frame lastNoteEnd_ = 0;
  std::uint64_t droppedNotes_ = 0;
};

}  // namespace descant
