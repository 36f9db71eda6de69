// What the audio thread needs of the parameter table.
#pragma once

#include <array>
#include <cmath>

#include "protocol/parameters/parameter_id.h"

namespace descant {

struct ParameterTraits {
  bool isContinuous = false;
  bool isLogarithmic = false;
  bool isSmoothed = false;  // a time or a beat count is not: a step in one makes none in the sound
  float min = 0;            // internal
  float max = 0;            // internal

  // From real units. The engine keeps a logarithmic parameter in octaves, where its docks and
  // glides are linear.
  float internal(float value) const { return isLogarithmic ? std::log2(value) : value; }
};

extern const std::array<ParameterTraits, kAllParams> kTraits;

}  // namespace descant
