#include "engine/voice/lane_set.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/events/event_lanes.h"

namespace descant {
namespace {

constexpr std::size_t kCellBytes = sizeof(float);

template <class Rows>
std::byte* firstCell(Rows& rows, std::size_t lane) {
  static_assert(sizeof(Rows) % sizeof(Row) == 0);
  return reinterpret_cast<std::byte*>(&rows) + lane * kCellBytes;
}

template <class Rows>
void copyLane(Rows& from, std::size_t fromLane, Rows& to, std::size_t toLane,
              std::size_t bytes = sizeof(Rows)) {
  for (std::size_t at = 0; at < bytes; at += sizeof(Row)) {
    std::memcpy(firstCell(to, toLane) + at, firstCell(from, fromLane) + at, kCellBytes);
  }
}

}  // namespace

LaneSet::LaneSet(Resources& resources) : resources_(resources) {
  groups_.reserve(resources.laneLimit / kGroupLanes + 1);
}

void LaneSet::useGenerator(const Generator& generator) {
  DESCANT_ASSERT(size_ == 0 && generator.rowBytes() % sizeof(Row) == 0);
  rowBytes_ = offsetof(VoiceRows, generator) + generator.rowBytes();
}

// A chord's notes come together, so the rest of the group is cleared in one go.
Lane LaneSet::add() {
  DESCANT_ASSERT(resources_.lanes < resources_.laneLimit);
  if (size_ % kGroupLanes == 0) {
    groups_.push_back(resources_.groups.take());
    isRestClear_ = false;
  }
  ++resources_.lanes;
  const Lane lane = (*this)[size_++];
  if (std::exchange(isRestClear_, true)) return lane;
  if (lane.index == 0) {
    std::memset(firstCell(lane.rows(), 0), 0, rowBytes_);
    return lane;
  }
  CountRow kept{};
  std::fill_n(kept.begin(), lane.index, ~0U);
  for (std::size_t at = 0; at < rowBytes_; at += sizeof(Row)) {
    CountRow row;
    std::memcpy(&row, firstCell(lane.rows(), 0) + at, sizeof(Row));
    for (std::size_t n = 0; n < kGroupLanes; ++n) row[n] &= kept[n];
    std::memcpy(firstCell(lane.rows(), 0) + at, &row, sizeof(Row));
  }
  return lane;
}

void LaneSet::useEventRows() {
  if (std::exchange(usesEventRows_, true)) return;
  for (std::size_t n = 0; n < size_; ++n) clearEventRows((*this)[n]);
}

void LaneSet::remove(Lane lane, const ParameterSet& parameters, const Routing& routing) {
  DESCANT_ASSERT(size_ > 0);
  resources_.combLines.release(lane);
  const Lane last = (*this)[--size_];
  --resources_.lanes;
  isRestClear_ = false;
  if (lane != last) {
    lane.voice() = std::move(last.voice());
    copyLane(last.rows(), last.index, lane.rows(), lane.index, rowBytes_);
    if (usesEventRows_) copyLane(last.group->event, last.index, lane.group->event, lane.index);
    const auto copyParameter = [&](ParamId id) {
      if (id >= kVoiceParams) return;
      copyLane(last.group->parameters[id], last.index, lane.group->parameters[id], lane.index);
    };
    for (const ParamId id : parameters.active()) copyParameter(id);
    for (const CompiledDock& dock : routing.docks) copyParameter(dock.target);
  }
  last.voice() = {};
  if (size_ == 0) usesEventRows_ = false;
  if (last.index == 0) {
    resources_.groups.give(groups_.back());
    groups_.pop_back();
  }
}

void LaneSet::copy(const LaneSet& other, const ParameterSet& parameters) {
  DESCANT_ASSERT(size_ == 0 && resources_.lanes + other.size_ <= resources_.laneLimit);
  rowBytes_ = other.rowBytes_;
  usesEventRows_ = other.usesEventRows_;
  for (const VoiceGroup* original : other.groups_) {
    VoiceGroup& group = *groups_.emplace_back(resources_.groups.take());
    std::memcpy(firstCell(group.rows, 0), &original->rows, rowBytes_);
    group.voices = original->voices;
    if (usesEventRows_) group.event = original->event;
    for (ParamId id = 0; id < kVoiceParams; ++id) {
      if (parameters.isLive(id)) group.parameters[id] = original->parameters[id];
    }
  }
  size_ = other.size_;
  isRestClear_ = false;
  resources_.lanes += size_;
  for (std::size_t n = 0; n < size_; ++n) resources_.combLines.separate((*this)[n]);
}

void LaneSet::clear() {
  for (std::size_t n = 0; n < size_; ++n) {
    (*this)[n].voice() = {};
    resources_.combLines.release((*this)[n]);
  }
  for (VoiceGroup* group : groups_) resources_.groups.give(group);
  groups_.clear();
  resources_.lanes -= size_;
  usesEventRows_ = false;
  size_ = 0;
}

}  // namespace descant
