#include "engine/generators/generator.h"

#include "engine/voice/voice_group.h"

namespace descant {

void Generator::release(Lane /*lane*/) const {}

}  // namespace descant
