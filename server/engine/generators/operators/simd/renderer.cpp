// The voice's kernel with the operators as its generator.
#include "engine/generators/operators/simd/operator_network.h"
#include "engine/voice/simd/render_voices.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

struct GenerateOperators {
  HWY_INLINE GeneratorOutput operator()(const GeneratorInput& input) const {
    const Block& block = input.block;
    const Vector note = block.load(block.group.rows.hertz) * all(1 / block.rate);
    return {.signal = OperatorNetwork(block, input.noise, input.stream).render(note)};
  }
};

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace descant {

template <>
VoiceRenderer operatorsRenderer(HWY_NAMESPACE::ThisPath) {
  return HWY_NAMESPACE::renderVoices<HWY_NAMESPACE::GenerateOperators>;
}

}  // namespace descant
