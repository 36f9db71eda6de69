#include "engine/mixer/mix_buffers.h"

namespace descant {

MixBuffers::MixBuffers(const EngineSettings& settings)
    : timing(settings.rate),
      distribute(onSimdPath(settings.simd, [](auto path) { return distributeFunction(path); })),
      outputs(settings.outputs) {}

}  // namespace descant
