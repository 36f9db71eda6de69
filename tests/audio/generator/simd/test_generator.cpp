#include "audio/generator/test_generator.h"

#include "engine/voice/simd/render_voices.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

struct GenerateTone {
  GeneratorOutput operator()(const GeneratorInput& input) const {
    const Block& block = input.block;
    auto& out = block.pass.scratch.voice;
    Row& ages = block.group.rows.generator.as<test::ToneRows>().age;
    unsigned ended = 0;
    for (std::size_t voice = 0; voice < block.count; ++voice) {
      float& age = ages[block.first + voice];
      const double step = 2 * M_PI * block.group.rows.hertz[block.first + voice] / block.rate;
      for (std::size_t frame = 0; frame < block.frames; ++frame, age += 1) {
        const double level = age < test::kToneFrames ? 1 : 0;
        out[0][frame * block.stride + voice] = static_cast<float>(level * std::sin(step * age));
        out[1][frame * block.stride + voice] = static_cast<float>(level * std::sin(3 * step * age));
      }
      if (age >= test::kToneFrames) ended |= 1U << voice;
    }
    return {{out[0].data(), out[1].data()}, ended};
  }
};

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace descant::test {

template <>
VoiceRenderer toneRenderer(HWY_NAMESPACE::ThisPath) {
  return HWY_NAMESPACE::renderVoices<HWY_NAMESPACE::GenerateTone>;
}

}  // namespace descant::test
