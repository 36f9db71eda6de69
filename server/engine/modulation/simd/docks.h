// Works out a live parameter for each lane: the note's or the batch's value, the dock, the lag.
#pragma once

#include <bit>

#include "engine/patch/parameter_traits.h"
#include "engine/voice/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

template <class Lanes, class V = typename Lanes::V>
HWY_INLINE V baseValue(const Lanes& lanes, ParamId id) {
  const V common = all<V>(lanes.pass.parameters.value(id));
  if (!Lanes::kAreVoices || (lanes.pass.parameters.flags(id) & ParameterSet::Overridden) == 0) {
    return common;
  }
  const V own = lanes.load(lanes.group.parameters[id].noteValue);
  return hn::IfThenElse(own == all<V>(kNoOverride), common, own);
}

template <class Lanes, class V>
HWY_INLINE void settle(const Lanes& lanes, ParamId id, V value) {
  const ParameterSet& parameters = lanes.pass.parameters;
  const ParameterTraits& traits = kTraits[id];
  auto& rows = lanes.group.parameters[id];
  const auto flags = parameters.flags(id);
  value = clamp(value, traits.min, traits.max);
  if ((flags & ParameterSet::Lagging) != 0) {
    V lag = lanes.load(rows.lag);
    if ((flags & ParameterSet::Stepped) != 0) {
      const bool isInRows = (flags & ParameterSet::InRows) != 0;
      lag = (isInRows ? lanes.load(rows.value) : all<V>(parameters.valueBeforeStep(id))) - value;
    }
    lag = hn::IfThenZeroElse(lanes.fresh(), lag * all<V>(parameters.lagKept(id)));
    lanes.store(rows.lag, lag);
    value = clamp(value + lag, traits.min, traits.max);
  }
  lanes.store(rows.value, value);
}

// `moves` has each earlier item's depth times its source, less its depth if it scales.
template <class V>
HWY_INLINE V sideChainedDepth(const CompiledDock& dock, const DockItem& slave, const V* moves) {
  V shift = all<V>(0);
  for (unsigned masters = slave.masters; masters != 0; masters &= masters - 1) {
    const int master = std::countr_zero(masters);
    shift = hn::MulAdd(moves[master], all<V>(dock.items[master].scales ? slave.depth : 1), shift);
  }
  const V share = all<V>(1.F / static_cast<float>(std::popcount(slave.masters)));
  return clamp(hn::MulAdd(shift, share, all<V>(slave.depth)), -1, 1);
}

template <class Lanes, class V = typename Lanes::V>
HWY_INLINE void runDock(const Lanes& lanes, const CompiledDock& dock) {
  using enum CompiledItem::Role;
  const V base = baseValue(lanes, dock.target);
  V moves[kDockItems];
  V shift = all<V>(0);
  V factor = all<V>(1);
  for (std::size_t n = 0; n < dock.size; ++n) {
    const CompiledItem& item = dock.items[n];
    const V depth = item.masters == 0 ? all<V>(item.depth) : sideChainedDepth(dock, item, moves);
    const V move = depth * (lanes.source(item) - all<V>(item.origin));
    if (item.role == Shifts) {
      shift = hn::MulAdd(move, all<V>(dock.reach), shift);
    } else if (item.role == Scales) {
      shift = hn::MulAdd(move, base, shift);
    } else if (item.role == Multiplies) {
      factor = hn::MulAdd(move, factor, factor);
    } else {
      moves[n] = move;
    }
  }
  settle(lanes, dock.target, hn::MulAdd(shift, all<V>(dock.share), base) * factor);
}

// The live parameters in first..end that have no dock.
template <class Lanes>
HWY_INLINE void settleUndocked(const Lanes& lanes, std::size_t first, std::size_t end) {
  if (!lanes.pass.isUnsettled) return;
  const ParameterSet& parameters = lanes.pass.parameters;
  for (const ParamId id : parameters.active()) {
    if (id < first || id >= end || (parameters.flags(id) & ParameterSet::Docked) != 0) continue;
    settle(lanes, id, baseValue(lanes, id));
  }
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
