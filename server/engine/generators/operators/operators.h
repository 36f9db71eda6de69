// The generator of four operators that modulate each other, over band-limited waves. It is mono,
// unless a carrier's unison is spread.
// Its parameters are in protocol/parameters/operator_table.h.
#pragma once

#include <vector>

#include "dsp/waves/wave.h"
#include "engine/generators/generator.h"
#include "protocol/parameters/parameter_id.h"

namespace descant {

struct WaveStep {
  WavePointer wave;  // not itself a sequence
  float milliseconds = 0;

  bool operator==(const WaveStep&) const = default;
};

struct OperatorsSound {
  static const Generator& generator();

  std::array<WavePointer, kOperators> waves;
  std::array<std::vector<WaveStep>, kOperators> sequences;

  bool operator==(const OperatorsSound&) const = default;
};

}  // namespace descant
