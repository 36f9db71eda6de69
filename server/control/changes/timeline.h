// The model as it is now, and the changes that the engine has been given for frames to come.
// Changes take effect in order of frame, whatever their order of arrival. Control thread.
#pragma once

#include <functional>
#include <map>

#include "control/changes/request_context.h"
#include "control/changes/scope.h"
#include "control/model/model.h"
#include "engine/commands/patch_slot.h"

namespace descant {

struct Change {
  // Who has to be told. The engine is never told without the listeners.
  enum class Audience : std::uint8_t { Nobody, Listeners, Engine };

  Scope scope;
  // May run several times, on several copies of the model. If it throws, it has changed nothing.
  std::function<Audience(Model&)> apply;
  std::function<void(ModelListener&)> announce;  // optional
  float glideSeconds = 0;
  std::string address;  // for the error of one that may throw

  // It sends a whole sound of which it changes only a piece, so an earlier change outdates that.
  bool buildsOnEarlier = false;

  // Filled in on its way.
  RequestContext context;
  bool wasSent = false;
  AudioRef<PatchSlot> edit;
};

class Timeline {
 public:
  using Visit = std::function<void(Change&, const Model& after)>;

  const Model& present() const { return present_; }
  // With the changes up to and including that frame. Valid until the next call of any function.
  const Model& at(Frame frame);

  Frame nextFrame() const { return pending_.empty() ? kNever : pending_.begin()->first; }
  // That of the last change that overlaps the scope, or that touches the part. It may have passed.
  Frame lastFrameOf(const Scope& scope) const;
  Frame lastFrameOf(std::size_t part) const { return lastFrames_[part].ofAny; }

  // Both call `send` for the change if it concerns the engine, and then for each later one that it
  // overlaps and that does.
  void add(Change change, const Visit& send);
  Change::Audience applyNow(Change& change, const Visit& send);

  // Hands each change before `frame` to `settle`, which is to apply it to the present.
  void advanceTo(Frame frame, const std::function<void(const Change&, Model&)>& settle);
  void editPresent(const std::function<void(Model&)>& edit);
  // For when frames start anew. Nothing may be pending.
  void reset();

 private:
  using Pending = std::multimap<Frame, Change>;

  struct LastFrames {
    std::array<Frame, Scope::kItems> byItem{};
    Frame inSound = kAtOnce;
    Frame ofAny = kAtOnce;
  };

  void seek(Frame frame);
  Change::Audience step();
  void revise(const Scope& scope, const Visit& send);

  Model present_;
  Pending pending_;
  std::array<LastFrames, kParts> lastFrames_;

  // The present with the pending changes before `next_`. It saves replaying them for each new one.
  Model ahead_;
  Pending::iterator next_ = pending_.end();
  bool isAheadValid_ = false;
};

}  // namespace descant
