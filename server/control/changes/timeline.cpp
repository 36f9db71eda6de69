#include "control/changes/timeline.h"

#include "protocol/bad_input.h"

namespace descant {
namespace {

// One that fails is reported when its frame comes, since an earlier one may yet turn up to mend it.
Change::Audience tryApplying(const Change& change, Model& model) {
  try {
    return change.apply(model);
  } catch (const BadInput&) {
    return Change::Audience::Engine;
  }
}

}  // namespace

const Model& Timeline::at(Frame frame) {
  if (pending_.empty() || frame < nextFrame()) return present_;
  seek(frame);
  return ahead_;
}

Frame Timeline::lastFrameOf(const Scope& scope) const {
  const LastFrames& last = lastFrames_[scope.part];
  if (scope.item == Scope::kSound) return std::max(last.byItem[scope.item], last.inSound);
  return std::max(last.byItem[scope.item],
                  scope.isInSound() ? last.byItem[Scope::kSound] : kAtOnce);
}

void Timeline::add(Change change, const Visit& send) {
  const Scope scope = change.scope;
  const Frame frame = change.context.frame;
  const bool isOutOfOrder = lastFrameOf(scope) > frame;
  // Later changes that it does not overlap may as well come before it.
  seek(isOutOfOrder ? frame : kNever);
  Change& added = pending_.emplace(frame, std::move(change))->second;
  if (tryApplying(added, ahead_) == Change::Audience::Engine) send(added, ahead_);
  if (isOutOfOrder) revise(scope, send);

  LastFrames& last = lastFrames_[scope.part];
  last.byItem[scope.item] = std::max(last.byItem[scope.item], frame);
  if (scope.isInSound()) last.inSound = std::max(last.inSound, frame);
  last.ofAny = std::max(last.ofAny, frame);
}

Change::Audience Timeline::applyNow(Change& change, const Visit& send) {
  const Change::Audience audience = change.apply(present_);
  if (audience == Change::Audience::Engine) send(change, present_);
  if (pending_.empty()) {
    isAheadValid_ = false;
  } else if (lastFrameOf(change.scope) >= nextFrame()) {
    isAheadValid_ = false;
    seek(kAtOnce);
    revise(change.scope, send);
  } else if (isAheadValid_) {
    tryApplying(change, ahead_);
  }
  return audience;
}

void Timeline::advanceTo(Frame frame, const std::function<void(const Change&, Model&)>& settle) {
  while (nextFrame() < frame) {
    if (isAheadValid_ && next_ == pending_.begin()) step();
    settle(pending_.extract(pending_.begin()).mapped(), present_);
  }
}

void Timeline::editPresent(const std::function<void(Model&)>& edit) {
  edit(present_);
  isAheadValid_ = false;
}

void Timeline::reset() { lastFrames_ = {}; }

void Timeline::seek(Frame frame) {
  if (!isAheadValid_ || (next_ != pending_.begin() && std::prev(next_)->first > frame)) {
    ahead_ = present_;
    next_ = pending_.begin();
    isAheadValid_ = true;
  }
  while (next_ != pending_.end() && next_->first <= frame) step();
}

Change::Audience Timeline::step() { return tryApplying(next_++->second, ahead_); }

// One that is sent only now acts last on its frame, so those that follow it there are sent again.
void Timeline::revise(const Scope& scope, const Visit& send) {
  Frame reordered = kNever;
  while (next_ != pending_.end()) {
    Change& later = next_->second;
    const bool isOutdated = later.buildsOnEarlier && later.wasSent;
    if ((step() != Change::Audience::Engine && !isOutdated) || !later.scope.overlaps(scope))
      continue;
    if (isOutdated) later.wasSent = false;
    if (!later.wasSent) reordered = later.context.frame;
    if (later.context.frame == reordered) later.wasSent = false;
    send(later, ahead_);
  }
}

}  // namespace descant
