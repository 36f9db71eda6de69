// The generators. Each is listed by the struct that holds its share of a Sound besides numbers, and
// that struct's generator() leads to its code.
#pragma once

#include <variant>

#include "engine/generators/dx7/dx7.h"
#include "engine/generators/operators/operators.h"
#include "engine/generators/sample/sample_player.h"

namespace descant {

using GeneratorSound = std::variant<OperatorsSound, SampleSound, Dx7Sound>;

inline const Generator& generatorOf(const GeneratorSound& sound) {
  return std::visit([](const auto& each) -> const Generator& { return each.generator(); }, sound);
}

}  // namespace descant
