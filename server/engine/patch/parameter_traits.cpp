#include "engine/patch/parameter_traits.h"

#include "protocol/parameters/parameters.h"

namespace descant {

const std::array<ParameterTraits, kAllParams> kTraits = [] {
  std::array<ParameterTraits, kAllParams> all;
  for (const Parameter& parameter : parameters()) {
    ParameterTraits& traits = all[parameter.id];
    traits.isContinuous = parameter.kind == ValueKind::Continuous;
    traits.isLogarithmic = parameter.scale == Scale::Logarithmic;
    traits.isSmoothed = parameter.unit != "s" && parameter.unit != "beats";
    traits.min = traits.internal(parameter.range.min);
    traits.max = traits.internal(parameter.range.max);
  }
  return all;
}();

}  // namespace descant
