#include "engine/voice/resources.h"

#include <algorithm>

namespace descant {

Resources::Resources(const EngineSettings& settings)
    : timing(settings.rate),
      simd(settings.simd),
      kernel(onSimdPath(settings.simd, [](auto path) { return makeKernel(path); })),
      voiceLimit(settings.voices),
      laneLimit(2 * settings.voices + 64),
      random(settings.seed),
      scratch(settings.threads),
      groups(std::min(kInstruments + kSpareBatches, laneLimit) + laneLimit / kGroupLanes,
             settings.isLive ? kParts + settings.voices / kGroupLanes : 0),
      combLines(settings, laneLimit) {
  for (std::size_t color = 0; color < noiseFilters.size(); ++color) {
    for (const int oversample : {1, 2, 4}) {
      noiseFilters[color][oversample / 2] =
          designNoiseFilter(static_cast<NoiseColor>(color), settings.rate, oversample);
    }
  }
}

}  // namespace descant
