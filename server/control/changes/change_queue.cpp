#include "control/changes/change_queue.h"

#include "engine/engine_handle.h"
#include "protocol/bad_input.h"

namespace descant {

void ChangeQueue::attach(EngineHandle* engine) {
  advanceTo(kNever);
  timeline_.reset();
  races_.clear();
  feed_.attach(engine, present());
}

void ChangeQueue::commit(const RequestContext& context, Change change) {
  advance();
  change.context = context;
  const Scope scope = change.scope;
  const Frame last = timeline_.lastFrameOf(scope);
  const Timeline::Visit sender = [this](Change& each, const Model& after) { send(each, after); };
  if (isAhead(context.frame)) {
    EngineHandle& engine = *feed_.engine();
    const std::uint64_t late = engine.status().late;
    timeline_.add(std::move(change), sender);
    if (last > context.frame) races_.push_back({scope, engine.mark(), late});
    return;
  }
  std::optional<Change> repeat;
  if (isAhead(last)) (repeat = change)->context.frame = last;
  try {
    const bool matters = timeline_.applyNow(change, sender) != Change::Audience::Nobody;
    if (matters && change.announce) announce(change.announce);
  } catch (const BadInput&) {
    if (!repeat) throw;
  }
  if (repeat) timeline_.add(std::move(*repeat), sender);
}

void ChangeQueue::commitPast(Frame frame, Change change) {
  advance();
  change.context.frame = frame;
  const Timeline::Visit sender = [this](Change& each, const Model& after) { send(each, after); };
  if (isAhead(frame)) return timeline_.add(std::move(change), sender);
  timeline_.applyNow(change, sender);
  if (change.announce) announce(change.announce);
}

// A number, a tuning or a whole sound is the same whatever came before it, so it is sent once.
void ChangeQueue::send(Change& change, const Model& after) {
  if (!feed_.engine()) return;
  if (change.edit) return feed_.amend(*change.edit, after.parts[change.scope.part]);
  if (std::exchange(change.wasSent, true) && change.scope.item != Scope::kControllerMap) return;
  change.edit = feed_.sendState(after, change.scope, change.context.frame, change.glideSeconds);
}

void ChangeQueue::sendAgain(const Scope& scope) {
  const Frame frame = answerFrame(kAtOnce, scope);
  feed_.sendState(modelAt(frame), scope, frame);
}

void ChangeQueue::editPresent(const std::function<void(Model&)>& edit) {
  timeline_.editPresent(edit);
}

void ChangeQueue::announce(const std::function<void(ModelListener&)>& notice) const {
  for (ModelListener* listener : listeners_) notice(*listener);
}

void ChangeQueue::advance() { advanceTo(isOffline_ ? kNever : feed_.now()); }

void ChangeQueue::advanceTo(Frame frame) {
  now_ = frame;
  timeline_.advanceTo(frame, [this](const Change& change, Model& present) {
    try {
      const bool matters = change.apply(present) != Change::Audience::Nobody;
      if (matters && change.announce) announce(change.announce);
    } catch (const BadInput& error) {
      if (change.context.by)
        replies_.error(*change.context.by, change.address, std::string_view(error.what()));
    }
  });
}

void ChangeQueue::sendWhatIsMissing() {
  const EngineHandle* engine = feed_.engine();
  for (; !races_.empty() && engine->hasPassed(races_.front().mark); races_.pop_front()) {
    if (engine->status().late != races_.front().lateBefore) sendAgain(races_.front().scope);
  }
  for (const Scope& scope : feed_.takePendingEffects()) sendAgain(scope);
}

Frame ChangeQueue::nextDue() const {
  const Frame frame = timeline_.nextFrame();
  return frame == kNever ? kNever : frame + 1;
}

const Model& ChangeQueue::modelAt(Frame frame) {
  advance();
  return timeline_.at(isAhead(frame) ? frame : kNever);
}

Frame ChangeQueue::answerFrame(Frame asked, const Scope& scope) {
  advance();
  const Frame last = timeline_.lastFrameOf(scope);
  return isAhead(asked) || !isAhead(last) ? asked : last;
}

Frame ChangeQueue::answerFrame(Frame asked, std::size_t part) {
  advance();
  const Frame last = timeline_.lastFrameOf(part);
  return isAhead(asked) || !isAhead(last) ? asked : last;
}

}  // namespace descant
