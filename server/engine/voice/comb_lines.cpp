#include "engine/voice/comb_lines.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/voice/voice_group.h"

namespace descant {
namespace {

constexpr std::size_t kMostCombLines = 2048;
constexpr double kLowestComb = 12;  // hertz, without oversampling

template <class Function>
void forEachCombLine(Lane lane, Function function) {
  for (FilterRows& filter : lane.rows().filters) {
    for (FilterSideRows& side : filter.sides) {
      if (side.combLine[lane.index] != 0) function(side.combLine[lane.index]);
    }
  }
}

}  // namespace

CombLines::CombLines(const EngineSettings& settings, std::size_t lanes)
    : length_(std::bit_ceil(static_cast<std::size_t>(settings.rate / kLowestComb))),
      count_(std::min(2 * lanes, kMostCombLines)),
      pages_(count_ + 1, (length_ + kGap) * sizeof(float),
             settings.isLive ? settings.voices + 2 : 0) {
  free_.reserve(count_);
  for (auto line = static_cast<std::uint32_t>(count_); line > 0; --line) free_.push_back(line);
  freeCount_ = std::ssize(free_);
}

void CombLines::makeResident() {
  isUsed_ = true;
  keepResident();
}

std::uint32_t CombLines::takeCopyOf(std::uint32_t line) {
  if (freeCount_ == 0) return 0;
  const std::uint32_t taken = free_[--freeCount_];
  pages_.noteUse(taken);
  std::copy_n(samples() + startOf(line), length_ + kRepeated, samples() + startOf(taken));
  return taken;
}

void CombLines::separate(Lane lane) {
  forEachCombLine(lane, [&](std::uint32_t& line) { line = takeCopyOf(line); });
}

void CombLines::release(Lane lane) {
  forEachCombLine(lane, [&](std::uint32_t& line) { free_[freeCount_++] = std::exchange(line, 0); });
}

}  // namespace descant
