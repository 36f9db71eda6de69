// What the sample generator keeps in each voice's lane.
#pragma once

#include <bit>

#include "engine/generators/sample/playhead.h"
#include "engine/generators/sample/sample_player.h"

namespace descant {

struct SampleRows {
  using Cells = std::array<std::uint32_t, sizeof(Playhead) / sizeof(std::uint32_t)>;

  Playhead load(std::size_t lane) const {
    Cells cells;
#pragma GCC unroll 8
    for (std::size_t n = 0; n < cells.size(); ++n) cells[n] = playhead[n][lane];
    return std::bit_cast<Playhead>(cells);
  }
  void store(std::size_t lane, const Playhead& head) {
    const auto cells = std::bit_cast<Cells>(head);
#pragma GCC unroll 8
    for (std::size_t n = 0; n < cells.size(); ++n) playhead[n][lane] = cells[n];
  }

  std::array<CountRow, std::tuple_size_v<Cells>> playhead;
  std::array<Row, 2> lastOutput;
};

inline SampleRows& sampleRowsOf(VoiceGroup& group) { return group.rows.generator.as<SampleRows>(); }

// In simd/sample_renderer.cpp.
template <SimdPath Path>
VoiceRenderer sampleRenderer(SimdTag<Path>);

}  // namespace descant
