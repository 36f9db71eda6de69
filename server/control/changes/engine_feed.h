// Everything that the control layer sends to the engine: notes, and the model's state. Without a
// player it sends nothing. Control thread.
#pragma once

#include <span>

#include "control/changes/effect_budget.h"
#include "control/changes/request_context.h"
#include "control/changes/scope.h"
#include "control/model/model.h"
#include "engine/commands/patch_slot.h"

namespace descant {

class Player;

class EngineFeed {
 public:
  // A new player gets all of the model.
  void attach(Player* player, const Model& model);
  Player* player() const { return player_; }
  // The first frame that a command can still act on; kNever without a player.
  Frame now() const;

  // ---- Playing.
  void play(const Cue& cue, const NoteOn& note, std::span<const Override> overrides = {},
            const std::shared_ptr<const Patch>& guest = nullptr);
  void send(const Cue& cue, const Action& action);
  void panic(Frame frame);
  Frame lastNoteEnd() const { return lastNoteEnd_; }
  std::uint64_t droppedNotes() const { return droppedNotes_; }

  // ---- State. There must be a player.
  // Sends what `model` has in the scope. For a structure, the result lets amend() replace it.
  Held<PatchSlot> sendState(const Model& model, const Scope& scope, Frame frame,
                            float glideSeconds = 0);
  void amend(PatchSlot& edit, const PartModel& part);

  // The types of effects that the memory budget kept from the engine, to be sent again. Call it
  // once the player has collected.
  std::vector<Scope> takePendingEffects();
  bool hasPendingEffects() const { return effectBudget_.isOwing(); }

 private:
  void sendPart(const Model& model, std::size_t part);
  bool affordsEffect(const Model& model, std::size_t part, ParamId type, Frame frame);
  std::shared_ptr<const Patch> withAffordableEffects(const Model& model, std::size_t part,
                                                     Frame frame);

  Player* player_ = nullptr;
  EffectBudget effectBudget_;
  Frame lastNoteEnd_ = 0;
  std::uint64_t droppedNotes_ = 0;
};

}  // namespace descant
