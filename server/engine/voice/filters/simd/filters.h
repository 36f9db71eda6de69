// The two filters of a voice, in series or side by side.
#pragma once

#include "engine/voice/filters/simd/comb.h"
#include "engine/voice/filters/simd/ladder.h"
#include "engine/voice/filters/simd/svf.h"
#include "engine/voice/filters/simd/vowel.h"
#include "engine/voice/simd/table_stream.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {

HWY_INLINE bool isLadder(const ParameterSet& parameters, std::size_t n, FilterType type) {
  return type <= FilterType::Bandpass &&
         parameters.as<FilterModel>(param::filter<"model">(n)) == FilterModel::Ladder;
}

HWY_INLINE bool isLinearSvf(const ParameterSet& parameters, std::size_t n, FilterType type) {
  return type != FilterType::Off && type < FilterType::Comb && !isLadder(parameters, n, type) &&
         parameters.isAlways(param::filter<"drive">(n), 0);
}

// Any but a linear Svf. Writes to Scratch::filtered, as does the next.
inline HWY_NOINLINE void runOtherFilter(const Block& block, std::size_t n, FilterType type,
                                        Signal in) {
  const auto onSides = [&](const auto& process) HWY_ATTR {
    auto& out = block.pass.scratch.filtered;
    process(0, in.left, out[0][n].data());
    if (in.right != nullptr) process(1, in.right, out[1][n].data());
  };
  const auto run = [&](const auto& filter) HWY_ATTR {
    onSides([&](std::size_t side, const float* x, float* y)
                HWY_ATTR { filter.process(side, x, y); });
  };
  if (type == FilterType::Comb) return run(Comb(block, n, in.right != nullptr));
  if (type == FilterType::Vowel) return run(VowelFilter(block, n));
  if (isLadder(block.pass.parameters, n, type)) return run(Ladder(block, n, type));
  const Svf svf(block, n, type);
  const DriveControl drive(block, n);
  onSides([&](std::size_t side, const float* x, float* y)
              HWY_ATTR { svf.processDriven(side, drive, x, y); });
}

template <std::size_t Sides>
HWY_NOINLINE void runLinearSvf(const Block& block, std::size_t n, FilterType type, Signal in,
                               const TableStream& stream) {
  const Svf filter(block, n, type);
  auto& out = block.pass.scratch.filtered;
  if (Sides == 1 && n == 0 && stream.starts != nullptr)
    return filter.process(0, stream, out[0][0].data());
  const auto occupied = block.occupied();
  for (std::size_t side = 0; side < Sides; ++side) {
    const float* const samples = side == 0 ? in.left : in.right;
    const auto frameAt = [&](std::size_t at) HWY_ATTR {
      return hn::IfThenElseZero(occupied, hn::LoadU(kFloats, samples + at));
    };
    filter.process(side, frameAt, out[side][n].data());
  }
}

// A voice's right sides start from the state of its left ones, and never stop, so that neither a
// spread that comes nor one that goes is a click.
HWY_INLINE bool hasStereoFilters(const Block& block) {
  return block.bitsOf(block.load(block.group.rows.hasStereoFilters) != all(0)) != 0;
}

inline HWY_NOINLINE void startRightSides(const Block& block) {
  VoiceRows& rows = block.group.rows;
  const auto isMono = block.load(rows.hasStereoFilters) == all(0);
  if (block.bitsOf(isMono) == 0) return;
  const auto copy = [&](const Row& left, Row& right) HWY_ATTR {
    block.store(right, hn::IfThenElse(isMono, block.load(left), block.load(right)));
  };
  for (FilterRows& filter : rows.filters) {
    auto& [left, right] = filter.sides;
    for (std::size_t n = 0; n < left.states.size(); ++n) copy(left.states[n], right.states[n]);
    copy(left.inputPower, right.inputPower);
    copy(left.loopPower, right.loopPower);
  }
  block.store(rows.hasStereoFilters, all(1));
}

// Whether the generator's signal goes to the first filter alone, a frame to a vector.
HWY_INLINE bool filterTakesStream(const Block& block) {
  const ParameterSet& parameters = block.pass.parameters;
  return !block.isPacked() &&
         isLinearSvf(parameters, 0, parameters.as<FilterType>(param::filter<"type">(0))) &&
         parameters.as<FilterRouting>(param::part<"filter/routing">()) == FilterRouting::Serial &&
         parameters.isAlways(param::noise<"level">(), 0) && !hasStereoFilters(block);
}

HWY_INLINE void averageInto(const Block& block, const float* other, float* out) {
  for (std::size_t at = 0; at < block.size; at += kVectorLanes) {
    const Vector sum = hn::Load(kFloats, other + at) + hn::Load(kFloats, out + at);
    hn::Store(sum * all(0.5F), kFloats, out + at);
  }
}

// Takes `stream` in place of `in` if it has been filled.
HWY_INLINE Signal runFilters(const Block& block, Signal in, const TableStream& stream) {
  const ParameterSet& parameters = block.pass.parameters;
  const bool isParallel =
      parameters.as<FilterRouting>(param::part<"filter/routing">()) == FilterRouting::Parallel;
  const auto typeOf = [&](std::size_t n) {
    return parameters.as<FilterType>(param::filter<"type">(n));
  };
  if (typeOf(0) == FilterType::Off && typeOf(1) == FilterType::Off) return in;
  if (in.right == nullptr && hasStereoFilters(block)) in.right = in.left;
  const bool isStereo = in.right != nullptr;
  if (isStereo) startRightSides(block);
  auto& out = block.pass.scratch.filtered;
  Signal result = in;
  for (std::size_t n = 0; n < kFilters; ++n) {
    const FilterType type = typeOf(n);
    if (type == FilterType::Off) continue;
    const Signal input = isParallel ? in : result;
    if (!isLinearSvf(parameters, n, type)) {
      runOtherFilter(block, n, type, input);
    } else {
      isStereo ? runLinearSvf<2>(block, n, type, input, stream)
               : runLinearSvf<1>(block, n, type, input, stream);
    }
    if (isParallel && result.left != in.left) {
      averageInto(block, result.left, out[0][n].data());
      if (isStereo) averageInto(block, result.right, out[1][n].data());
    }
    result = {out[0][n].data(), isStereo ? out[1][n].data() : nullptr};
  }
  return result;
}

}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
