#include "engine/patch/sound.h"

#include "protocol/parameters/parameters.h"

namespace descant {

std::array<float, kSoundParams> initialSoundValues() {
  std::array<float, kSoundParams> values{};
  for (const Parameter& parameter : parameters().first(kSoundParams)) {
    values[parameter.id] = parameter.initial;
  }
  return values;
}

}  // namespace descant
