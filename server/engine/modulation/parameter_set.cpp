#include "engine/modulation/parameter_set.h"

#include <utility>

#include "engine/modulation/envelope.h"
#include "engine/patch/parameter_traits.h"

namespace descant {

void ParameterSet::reset(const Patch& patch) {
  values_ = patch.internalValues;
  flags_ = {};
  for (const CompiledDock& dock : patch.routing.docks) flags_[dock.target] = Docked | InRows;
  activeCount_ = 0;
  hasSteps_ = isChanging_ = false;
  isRearranged_ = true;
}

void ParameterSet::set(ParamId id, float value, Frame now, Frame glide, Frame smoothing) {
  const ParameterTraits& traits = kTraits[id];
  if (!traits.isContinuous) {
    values_[id] = value;
    isRearranged_ = true;
    return;
  }
  Motion& motion = motions_[id];
  if ((flags_[id] & Gliding) != 0) values_[id] = motion.glide.at(now);
  if (glide > 0) {
    motion.glide = Glide(values_[id]);
    motion.glide.moveTo(traits.internal(value), now, glide);
    activate(id, Gliding);
  } else if (traits.internal(value) != values_[id] || (flags_[id] & Gliding) != 0) {
    step(id, now, smoothing);
    flags_[id] &= ~Gliding;
    values_[id] = traits.internal(value);
  }
}

void ParameterSet::reroute(const Routing& before, const Routing& after, Frame now,
                           Frame smoothing) {
  for (const CompiledDock& dock : before.docks) {
    step(dock.target, now, smoothing);
    flags_[dock.target] &= ~Docked;
  }
  for (const CompiledDock& dock : after.docks) {
    step(dock.target, now, smoothing);
    flags_[dock.target] |= Docked;
  }
  isRearranged_ = true;
}

void ParameterSet::step(ParamId id, Frame now, Frame smoothing) {
  if ((flags_[id] & Stepped) == 0) motions_[id].before = values_[id];
  motions_[id].lagEnd = kTraits[id].isSmoothed ? now + smoothing : now;
  activate(id, Lagging);
  flags_[id] |= Stepped;
  hasSteps_ = true;
}

bool ParameterSet::markOverridden(ParamId id) {
  if ((flags_[id] & Overridden) != 0) return false;
  activate(id, Overridden);
  return true;
}

void ParameterSet::clearOverrides() {
  for (const ParamId id : active()) flags_[id] &= ~Overridden;
  dropIdle();
}

void ParameterSet::skip(Frame frames) {
  for (const ParamId id : active()) {
    if ((flags_[id] & Gliding) != 0) motions_[id].glide.skip(frames);
  }
}

bool ParameterSet::beginPass(Frame from, Frame to, const Routing& routing) {
  if (isChanging_) move(from, to);
  if (isRearranged_) findStages(routing);
  return std::exchange(isRearranged_, false);
}

void ParameterSet::move(Frame from, Frame to) {
  for (const ParamId id : active()) {
    Motion& motion = motions_[id];
    if ((flags_[id] & Gliding) != 0) values_[id] = motion.glide.at(to);
    if ((flags_[id] & Lagging) == 0) continue;
    motion.lagKept = to >= motion.lagEnd ? 0
                                         : static_cast<float>(motion.lagEnd - to) /
                                               static_cast<float>(motion.lagEnd - from);
  }
}

void ParameterSet::endPriming() {
  for (const ParamId id : active()) flags_[id] &= ~Stepped;
  hasSteps_ = false;
}

void ParameterSet::endPass(Frame to) {
  if (!std::exchange(isChanging_, false)) return;
  bool isAnyIdle = false;
  for (const ParamId id : active()) {
    std::uint8_t& flags = flags_[id];
    flags |= InRows;
    if ((flags & Gliding) != 0 && to >= motions_[id].glide.end()) flags &= ~Gliding;
    if ((flags & Lagging) != 0 && to >= motions_[id].lagEnd) flags &= ~Lagging;
    isChanging_ |= (flags & (Gliding | Lagging)) != 0;
    isAnyIdle |= (flags & kActive) == 0;
  }
  if (isAnyIdle) dropIdle();
}

void ParameterSet::activate(ParamId id, Flag flag) {
  if ((flags_[id] & kActive) == 0) active_[activeCount_++] = id;
  isRearranged_ |= flags_[id] == 0;
  flags_[id] |= flag;
  isChanging_ = true;
}

void ParameterSet::dropIdle() {
  std::size_t kept = 0;
  for (const ParamId id : active()) {
    if ((flags_[id] & kActive) != 0) {
      active_[kept++] = id;
    } else if ((flags_[id] & Docked) == 0) {
      flags_[id] = 0;
      isRearranged_ = true;
    }
  }
  activeCount_ = kept;
}

void ParameterSet::findStages(const Routing& routing) {
  liveStages_ = movingStages_ = {};
  for (std::size_t n = 0; n < kEnvelopes; ++n) {
    const auto note = [&](ParamId id, std::size_t stage) {
      if (!isLive(id)) return;
      liveStages_[n] |= 1U << stage;
      if (routing.moving[id]) movingStages_[n] |= 1U << stage;
    };
    for (std::size_t segment = 0; segment < kSegments; ++segment) {
      for (std::size_t row = 0; row < param::kSegment.rows.size(); ++row) {
        note(param::kSegment.id(n * kSegments + segment, row), segment);
      }
    }
    note(param::env<"delay">(n), stage::kDelay);
    note(param::env<"release">(n), stage::kRelease);
    note(param::env<"release_rate">(n), stage::kRelease);
  }
}

}  // namespace descant
