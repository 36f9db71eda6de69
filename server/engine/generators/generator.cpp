#include "engine/generators/generator.h"

#include "engine/voice/voice_group.h"

namespace descant {

void Generator::tie(Lane /*lane*/) const {}
void Generator::release(Lane /*lane*/) const {}
float Generator::loudness(Lane /*lane*/) const { return 1; }

}  // namespace descant
