// Access to one vector's worth of lanes during a pass.
#pragma once

#include <type_traits>

#include "dsp/simd/math.h"
#include "engine/voice/kernel.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// One vector's worth of lanes during a pass: some voices of a VoiceGroup, or the SharedLane.
template <class Group, class D>
struct LanesOf {
  using V = hn::Vec<D>;
  static constexpr bool kAreVoices = std::is_same_v<Group, VoiceGroup>;

  template <class T, std::size_t Width>
  HWY_INLINE auto load(const RowOf<T, Width>& row) const {
    return hn::Load(hn::Rebind<T, D>(), row.data() + first);
  }

  template <class T, std::size_t Width>
  HWY_INLINE void store(RowOf<T, Width>& row, hn::Vec<hn::Rebind<T, D>> value) const {
    hn::Store(value, hn::Rebind<T, D>(), row.data() + first);
  }

  HWY_INLINE V parameter(ParamId id) const {
    return pass.parameters.isLive(id) ? load(group.parameters[id].value)
                                      : all<V>(pass.parameters.value(id));
  }

  HWY_INLINE V source(const CompiledItem& item) const {
    if (kAreVoices && item.isPerVoice) return load(group.rows.sources[item.source]);
    return all<V>(pass.shared.rows.sources[item.source][0]);
  }

  HWY_INLINE auto fresh() const { return load(group.rows.isFresh) != all<V>(0); }

  // The other lanes hold what earlier voices left there: finite, but not to be heard.
  HWY_INLINE auto occupied() const { return hn::FirstN(D(), count); }

  // Bit n: the mask is set for voice n of these.
  HWY_INLINE unsigned bitsOf(hn::Mask<D> mask) const {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(D(), hn::And(mask, occupied()), bytes.data());
    return kVectorLanes > 8 ? bytes[0] | static_cast<unsigned>(bytes[1]) << 8 : bytes[0];
  }

  const Pass& pass;
  Group& group;
  std::size_t first;
  std::size_t count;
};

using VoiceLanes = LanesOf<VoiceGroup, Floats>;
using SharedLanes = LanesOf<SharedLane, hn::CappedTag<float, 1>>;

// A vector's worth of the batch's voices, from the one numbered `first`.
HWY_INLINE VoiceLanes lanesFrom(const Pass& pass, std::size_t first) {
  return {pass, *pass.groups[first / kGroupLanes], first % kGroupLanes,
          std::min(kVectorLanes, pass.voices - first)};
}

// Priming concerns only new voices.
HWY_INLINE bool needsAudio(const VoiceLanes& lanes) {
  return lanes.pass.frames > 0 || !hn::AllFalse(kFloats, lanes.fresh());
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
