// Takes each change to the engine at once, and to the model and its listeners on its frame.
// Control thread.
//
// A change without a time, or a late one, acts now. It is also newer than the timed changes that
// are under way, so it acts once more after the last of those that it overlaps.
#pragma once

#include <deque>

#include "control/changes/engine_feed.h"
#include "control/changes/timeline.h"
#include "control/dispatch/replies.h"

namespace descant {

class ChangeQueue {
 public:
  // Offline, changes come in order and nobody watches, so the model takes them at once.
  ChangeQueue(EngineFeed& feed, Replies& replies, bool isOffline)
      : feed_(feed), replies_(replies), isOffline_(isOffline) {}

  // What is under way takes effect, and a new engine gets the whole model.
  void attach(EngineHandle* engine);
  void addListener(ModelListener* listener) { listeners_.push_back(listener); }
  void removeListener(ModelListener* listener) { std::erase(listeners_, listener); }

  // Throws what the change throws, unless that is only known on its frame.
  void commit(const RequestContext& context, Change change);
  // For what the engine does by itself, on that frame and only once.
  void commitPast(Frame frame, Change change);
  // For what no engine hears and no frame governs.
  void editPresent(const std::function<void(Model&)>& edit);
  void announce(const std::function<void(ModelListener&)>& notice) const;

  // Lets the changes whose frame has passed take effect.
  void advance();
  // Call it once the engine has collected.
  void sendWhatIsMissing();
  Frame nextDue() const;
  bool awaitsEngine() const { return !races_.empty() || feed_.hasPendingEffects(); }

  const Model& present() const { return timeline_.present(); }
  // As a command for that frame finds it. Valid until the next call of any function.
  const Model& modelAt(Frame frame);
  // The frame whose model answers a query about the scope, or about anything of the part.
  Frame answerFrame(Frame asked, const Scope& scope);
  Frame answerFrame(Frame asked, std::size_t part);

 private:
  // A change that was sent after one for a later frame. If it was late, it may have acted last.
  struct Race {
    Scope scope;
    std::uint64_t mark;
    std::uint64_t lateBefore;
  };

  void advanceTo(Frame frame);
  bool isAhead(Frame frame) const { return frame != kAtOnce && frame >= now_; }
  void send(Change& change, const Model& after);
  void sendAgain(const Scope& scope);

  EngineFeed& feed_;
  Replies& replies_;
  bool isOffline_;
  Frame now_ = kNever;  // the present of the timeline
  Timeline timeline_;
  std::vector<ModelListener*> listeners_;
  std::deque<Race> races_;
};

}  // namespace descant
