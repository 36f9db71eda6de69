// The generator that plays a sample. It is stereo if the sample is. Its parameters are in
// protocol/parameters/sample_table.h.
#pragma once

#include "dsp/samples/sample_slot.h"
#include "engine/generators/generator.h"

namespace descant {

struct SampleSound {
  static const Generator& generator();

  SamplePointer sample;      // null is silent; a note may bring its own
  bool usesFileLoop = true;  // for loop points that are at their defaults

  bool operator==(const SampleSound&) const = default;
};

}  // namespace descant
