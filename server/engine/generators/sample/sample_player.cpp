#include "engine/generators/sample/sample_player.h"

#include "engine/generators/sample/sample_state.h"

namespace descant {
namespace {

class SamplePlayer final : public Generator {
 public:
  std::size_t rowBytes() const override { return sizeof(SampleRows); }

  VoiceRenderer renderer(SimdPath path) const override {
    return onSimdPath(path, [](auto tag) { return sampleRenderer(tag); });
  }

  void plan(const Sound&, const ParameterSet&, GeneratorPlan&) const override {}
  void start(Lane, const ParameterSet&, Random&) const override {}

  // The playhead is placed in the next pass, once the docks have had their say.
  void retrigger(Lane lane) const override { sampleRowsOf(*lane.group).store(lane.index, {}); }

  bool playsOut(const ParameterSet& parameters) const override {
    return parameters.as<SampleMode>(param::sample<"mode">()) == SampleMode::Once;
  }
};

}  // namespace

const Generator& SampleSound::generator() {
  static const SamplePlayer player;
  return player;
}

}  // namespace descant
