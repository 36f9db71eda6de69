#pragma once

#include <set>
#include <span>

#include "control/dispatch/osc_command.h"
#include "control/dispatch/replies.h"
#include "control/model/model.h"
#include "control/stage/change_order.h"
#include "control/stage/effect_budget.h"
#include "engine/patch.h"

namespace descant {

// For which part, when, and from whom.
struct Cue {
  std::size_t part = 0;
  Frame frame = kAtOnce;
  std::shared_ptr<Client> by;  // may be null
  bool isOvertaken = false;    // see OscRequest
};

inline Cue cueOf(const OscRequest& request) {
  return {request.part, request.frame, request.client, request.isOvertaken};
}

// The one place where anything changes: it keeps the model, the player and the listeners in step.
// What it is given has been checked. Without a player only the model changes.
class Stage {
 public:
  explicit Stage(Replies& replies) : replies_(replies) {}

  const Model& model() const { return model_; }
  Player* player() const { return player_; }
  Frame now() const;

  void attach(Player* player);
  void restore(const Model& model);
  void addListener(ModelListener* listener) { listeners_.push_back(listener); }
  void removeListener(ModelListener* listener) { std::erase(listeners_, listener); }

  // An effect that finds no room in the budget is owed: the model has it, and the engine gets the
  // slot's latest type from here. Call it once the player has collected.
  void sendOwedEffects();
  bool owesEffects() const { return effectBudget_.isOwing(); }

  // ---- Playing.

  void play(const Cue& cue, const NoteOn& note, std::span<const Override> overrides = {},
            const std::shared_ptr<const Patch>& guest = nullptr);
  void send(const Cue& cue, const Action& action);
  void sendToAll(const Cue& cue, const Action& action);  // what has no part
  void playMidi(const Cue& cue, const MidiMessage& message);
  void panic(Frame frame);

  // ---- Changing.

  void setNumber(const Cue& cue, const Parameter& parameter, float value, float seconds = 0);
  void adopt(const ParameterReport& report);
  void setList(const Cue& cue, const Parameter& parameter, std::vector<OscValue> list,
               const NamedWaves& waves);
  void setDocks(const Cue& cue, std::vector<Dock> docks, OscMessage change);
  void load(const Cue& cue, const std::string& name, const Preset& preset,
            const std::shared_ptr<const Patch>& patch);
  void rename(std::size_t part, const std::string& name);
  void tune(const Cue& cue, std::optional<PartTuning> tuning);
  void mapController(const Cue& cue, std::uint8_t controller, ParamId id, bool isMapped);

  // Parts that play the wave take the new one, unless theirs is private.
  void define(const Cue& cue, const std::string& name, const NamedWave& wave);
  void undefine(const Cue& cue, const std::string& name);

  void setPresetNames(std::vector<std::string> names);
  void setWaveFiles(std::vector<std::string> names);

  // ---- Asking.

  // The frame from which an answer may show the value, or anything of the part.
  Frame answerFrame(const Cue& cue, ParamId id) const;
  Frame answerFrame(const Cue& cue) const;

  // The frame by which all that was wanted for `frame` has taken effect.
  Frame settledFrame(Frame frame) const;

  // The part's sound as it is now. The same object until that changes.
  const std::shared_ptr<const Patch>& patch(std::size_t part);

  // Whether the part's private wave of that name is newer than the defined one.
  bool prefersPrivateWave(std::size_t part, const std::string& name) const;

  Frame lastNoteEnd() const { return lastNoteEnd_; }
  std::uint64_t droppedNotes() const { return droppedNotes_; }

 private:
  static std::size_t orderOf(std::size_t part, ParamId id) {
    return id < kPartParams ? part : kParts;
  }

  Frame edit(const Cue& cue);
  void sendPart(std::size_t part);
  void sendOn(const Cue& cue, Frame frame, const Action& action);
  bool affordsEffect(std::size_t part, ParamId type, Frame frame);
  std::shared_ptr<const Patch> withAffordableEffects(std::size_t part, Frame frame);

  template <class Notice>
  void notify(Frame frame, Notice notice);

  Replies& replies_;
  Player* player_ = nullptr;
  Model model_;
  std::vector<ModelListener*> listeners_;
  std::array<ChangeOrder, kParts + 1> orders_;  // the last is the server's
  std::array<std::shared_ptr<const Patch>, kParts> patches_;
  std::array<std::set<std::string>, kParts> definedSinceLoad_;
  EffectBudget effectBudget_;
  Frame lastNoteEnd_ = 0;
  std::uint64_t droppedNotes_ = 0;
};

}  // namespace descant
