// LFOs, for a vector of voices or for the lane that they share.
#pragma once

#include <vector>

#include "dsp/waves/simd/shapes.h"
#include "dsp/waves/simd/table_reader.h"
#include "engine/patch/parameter_traits.h"
#include "engine/voice/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

// In hertz: one cycle in `beats`, or `free` where that is 0.
template <class V>
HWY_INLINE V syncedRate(V beats, V free, float tempo) {
  const V synced = all<V>(tempo / 60) / hn::Max(beats, all<V>(1e-3F));
  return hn::IfThenElse(beats > all<V>(0), synced, free);
}

// From one held level to the next during the first `smooth` of a step, x being 0..1 in the step.
template <class V>
HWY_INLINE V slideBetween(V before, V level, V x, V smooth) {
  const V t = hn::IfThenElse(x < smooth, x / hn::Max(smooth, all<V>(1e-6F)), all<V>(1));
  return lerp(before, level, eased(t));
}

template <class V>
HWY_INLINE V lfoSteps(const std::vector<float>& levels, V x, V smooth) {
  if (levels.empty()) return all<V>(0);
  const V last = all<V>(static_cast<float>(levels.size() - 1));
  const V position = x * all<V>(static_cast<float>(levels.size()));
  const V step = hn::Min(hn::Floor(position), last);
  const V before = hn::IfThenElse(step == all<V>(0), last, step - all<V>(1));
  const auto levelOf = [&](V index) HWY_ATTR {
    return hn::GatherIndex(hn::DFromV<V>(), levels.data(), hn::ConvertTo(IntsOf<V>(), index));
  };
  return slideBetween(levelOf(before), levelOf(step), position - step, smooth);
}

// x is in 0..1, within the cycle numbered `turn`.
template <class Lanes, class V, class U>
HWY_INLINE V lfoWave(const Lanes& lanes, std::size_t n, const Wave* wave, V x, U turn) {
  switch (const WaveKind kind = kindOf(wave)) {
    case WaveKind::Sine:
    case WaveKind::Sequence:
      return sine(centred(x));
    case WaveKind::Table:
      return TableReader<V>(wave->table, all<V>(Wavetable::kLevels - 1))(centred(x));
    case WaveKind::Pulse:
      return exactWave(WaveKind::ExactSquare, x);
    case WaveKind::Slope:
      return exactWave(WaveKind::ExactTriangle, x);
    case WaveKind::Noise:
      return hashToNoise(turn + toCounts(x));
    case WaveKind::Random:
      return slideBetween(hashToNoise(turn - hn::Set(BitsOf<V>(), 1)), hashToNoise(turn), x,
                          lanes.parameter(param::lfo<"smooth">(n)));
    case WaveKind::Steps:
      return lfoSteps(lanes.pass.patch.sound.lfoSteps[n], x,
                      lanes.parameter(param::lfo<"smooth">(n)));
    default:
      return exactWave(kind, x);
  }
}

template <class Lanes, class V = typename Lanes::V>
HWY_NOINLINE void runLfo(const Lanes& lanes, std::size_t n) {
  const Pass& pass = lanes.pass;
  auto& rows = lanes.group.rows.lfos[n];
  V hertz = lanes.parameter(param::lfo<"rate">(n));
  if (!pass.parameters.isAlways(param::lfo<"sync">(n), 0)) {
    hertz = hn::Min(syncedRate(lanes.parameter(param::lfo<"sync">(n)), hertz, pass.tempo),
                    all<V>(kTraits[param::lfo<"rate">(n)].max));
  }

  const auto unitOf = [](auto counts) HWY_ATTR {
    return signedCounts(hn::ShiftRight<8>(counts)) * all<V>(0x1p-24F);
  };
  const auto oneWhere = [](auto mask) HWY_ATTR {
    return hn::ShiftRight<31>(hn::BitCast(BitsOf<V>(), hn::VecFromMask(hn::DFromV<V>(), mask)));
  };
  const auto before = lanes.load(rows.phase);
  const auto phase = before + toCounts(hertz * all<V>(static_cast<float>(pass.frames) / pass.rate));
  auto turn = lanes.load(rows.turn) + oneWhere(unitOf(phase) < unitOf(before));
  lanes.store(rows.phase, phase);
  lanes.store(rows.turn, turn);

  const V position = unitOf(phase) + lanes.parameter(param::lfo<"phase">(n));
  const V x = wrapped(position);
  turn = turn + oneWhere(position >= all<V>(1));
  const auto& waves = pass.patch.sound.lfoWaves[n];
  V value = lfoWave(lanes, n, waves[0].get(), x, turn);
  if (!pass.parameters.isAlways(param::lfo<"crossfade">(n), 0)) {
    const V share = lanes.parameter(param::lfo<"crossfade">(n));
    const auto law = pass.parameters.template as<FadeLaw>(param::lfo<"crossfade_law">(n));
    value = hn::MulAdd(lfoWave(lanes, n, waves[1].get(), x, turn), fadeGain(law, share),
                       value * fadeGain(law, all<V>(1) - share));
  }
  lanes.store(lanes.group.rows.sources[source::kFirstLfo + n],
              value * lanes.parameter(param::lfo<"amp">(n)));
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
