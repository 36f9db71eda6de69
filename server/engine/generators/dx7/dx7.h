// The generator that plays a Yamaha DX7 voice as Dexed's Mark I engine does, without its
// quantisation noise. Its parameters are in protocol/parameters/dx7_table.h.
#pragma once

#include "engine/generators/generator.h"

namespace descant {

struct Dx7Sound {
  static const Generator& generator();

  bool operator==(const Dx7Sound&) const = default;
};

}  // namespace descant
